import { InputError } from "@sleepgate/edf-core";
import type { Head, HeadsFile, Warning } from "@sleepgate/schemas";
import { mean, standardDeviation } from "@sleepgate/stats";
import { checkHeads } from "./apply/file.ts";
import { type Prediction, predictNight, type ScorableNight } from "./apply/night.ts";
import { probabilityOf } from "./apply/score.ts";
import { codeKey } from "./codes.ts";
import type { Cohort } from "./cohort.ts";
import { outcomeKey } from "./conditions.ts";
import { curvesOf } from "./figures/curves.ts";
import { adjustedRatioOf, calibrationSlopeOf } from "./figures/effects.ts";
import { emptyFinding, findingOf } from "./figures/finding.ts";
import { siteFindings } from "./figures/sites.ts";
import { baselineOf, emptyPredictions, type Predictions, recordProbability, splitRows } from "./learning/folds.ts";
import { listed } from "./listed.ts";
import type { Settings } from "./options.ts";
import { type Sample, sampleAt, shortfallOf } from "./sample.ts";
import { type Examined, type Examiner, type PicturedStudy, studyCohort } from "./study.ts";
import { answerOf } from "./tables/cells.ts";

const ROUNDING = 1e-9;

function scorableAt({ nights, known, sexes, covariates }: Cohort, row: number): ScorableNight {
  const { age, sex, embedding, logHazards } = nights[row];
  const [ages] = known;
  const person = {
    age: Number.isNaN(ages[row]) ? undefined : ages[row],
    sex: sexes[row] ?? undefined,
    covariates: Object.fromEntries(covariates.map(({ covariate, values }) => [covariate.name, values[row]])),
  };
  return { told: { age, sex }, person, embedding, logHazardOf: (condition) => logHazards[condition] };
}

/** Why the head does not predict what the table holds under its name, if it does not. */
function mismatchOf(head: Head, { target, positive }: Sample): string | null {
  if (head.kind !== target.kind) return `The head is for a ${head.kind} outcome, and the table's is ${target.kind}.`;
  if (head.positive === null || positive === null) return null;
  const meaningOf = (code: string): string => (answerOf(code) === 1 ? "1" : codeKey(code));
  if (meaningOf(head.positive) === meaningOf(positive)) return null;
  return `The head predicts "${head.positive}", and the table's event is "${positive}". Code it alike, or give it as "is" in a plan.`;
}

function predictionsFrom(head: Head, scored: Prediction[]): Predictions {
  const predictions = emptyPredictions(scored.length);
  for (const [row, { score, sleepScore, risks }] of scored.entries()) {
    predictions.scores[row] = score;
    predictions.sleepScores[row] = sleepScore;
    if (head.kind === "binary") recordProbability(predictions, null, row, probabilityOf(score));
    for (const { years, probability } of risks) recordProbability(predictions, years, row, probability);
  }
  return predictions;
}

/** A head's inputs are centred on its own cohort, so there alone the model's part of the score averages 0. */
function isOwnCohort({ validation }: Head, scored: Prediction[]): boolean {
  const scores = scored.map(({ sleepScore }) => sleepScore);
  return scored.length === validation.nights && Math.abs(mean(scores)) < ROUNDING * standardDeviation(scores);
}

function validationWarnings(head: Head, { name, target }: Sample, scored: Prediction[]): Warning[] {
  const far = scored.filter(({ isFar }) => isFar).length;
  const replaced = scored.filter(({ fit }) => fit !== head).length;
  const competes = target.kind === "time-to-event" && target.competing !== undefined;
  const allowing = competes
    ? "the table has a competing event and the head has none"
    : "the head allows for a competing event and the table has none";
  const found: [code: string, applies: boolean, message: string][] = [
    [
      "own-cohort",
      isOwnCohort(head, scored),
      "These are the nights that the head was fitted to, so its figures here are too good.",
    ],
    [
      "far-from-cohort",
      far > 0,
      `Nights so unlike the head's cohort that apply would give them no probability: ${far}. They are tested all the same.`,
    ],
    [
      "fallback-used",
      replaced > 0,
      `Nights scored from the embedding, as the model was not told the same of them as of the head's cohort: ${replaced}.`,
    ],
    [
      "competing-differs",
      competes !== (head.competing !== undefined),
      `The observed and predicted risks do not compare, since ${allowing}.`,
    ],
  ];
  return found.filter(([, applies]) => applies).map(([code, , message]) => ({ code, message: `${name}: ${message}` }));
}

function validateSample(whole: Sample, head: Head, cohort: Cohort, settings: Settings): Examined {
  const mismatch = mismatchOf(head, whole);
  if (mismatch) return { finding: emptyFinding(whole, mismatch) };
  const answers = Array.from(whole.cohortRows, (row) => predictNight(head, scorableAt(cohort, row)));
  const scored = answers.filter((answer) => "score" in answer);
  const unscored = answers.filter((answer) => "reason" in answer);
  const sample = sampleAt(
    whole,
    [...answers.keys()].filter((row) => "score" in answers[row]),
  );
  if (unscored.length > 0) sample.leftOut = { ...whole.leftOut, unscored: unscored.length };
  const shortfall = shortfallOf(sample);
  if (shortfall) return { finding: emptyFinding(sample, `${shortfall} ${unscored[0].reason}`) };

  const own = predictionsFrom(head, scored);
  const baseline = baselineOf(sample, splitRows(sample, settings.seed));
  const finding = findingOf(sample, { own, baseline }, settings);
  if (finding.reason) return { finding };
  return {
    finding: {
      ...finding,
      ...adjustedRatioOf(sample, own.sleepScores, "fixed"),
      ...calibrationSlopeOf(sample, own.scores),
      ...siteFindings(sample, cohort.sites?.names, settings, () => own.scores),
      method: head.method,
      penalty: head.penalty,
    },
    predicted: { sample, rivals: { own, baseline } },
    draw: () => curvesOf(sample, finding, own, baseline),
    warnings: validationWarnings(head, sample, scored),
  };
}

/** Tests fitted heads, as they are, on the outcomes of another cohort that have their names. */
export function validateCohort(
  cohort: Cohort,
  file: HeadsFile,
  settings: Settings,
  onPredictions?: Examiner["onPredictions"],
): Promise<PicturedStudy> {
  checkHeads(file, cohort.model);
  function headFor(name: string): Head | undefined {
    const condition = cohort.conditionOf(name);
    return (
      file.heads.find((head) => outcomeKey(head.name) === outcomeKey(name)) ??
      file.heads.find((head) => condition && head.condition?.index === condition.index)
    );
  }
  const outcomes = cohort.outcomes.filter(({ name, doubt }) => doubt || headFor(name));
  const tested = new Set(outcomes.map(({ name }) => headFor(name)));
  const untested = listed(file.heads.filter((head) => !tested.has(head)).map(({ name }) => name));
  if (outcomes.length === 0) {
    throw new InputError("unknown-outcome", `No outcome has a head's name. Call them as the heads are: ${untested}.`);
  }
  const isComplete = untested === "" || settings.outcome.length > 0;
  const lacking = { code: "untested-heads", message: `Heads with no outcome of their name in the table: ${untested}.` };
  const warnings = isComplete ? cohort.warnings : [...cohort.warnings, lacking];

  function examine(sample: Sample): Examined {
    const head = headFor(sample.name);
    return head ? validateSample(sample, head, cohort, settings) : { finding: emptyFinding(sample, "It has no head.") };
  }
  return studyCohort({ ...cohort, outcomes, warnings }, settings, { step: "Testing heads", examine, onPredictions });
}
