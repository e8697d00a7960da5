import type { Head, HeadsFile, Validation, Warning } from "@sleepgate/schemas";
import type { Cohort } from "./cohort.ts";
import { onlySexOf } from "./conditions.ts";
import { curvesOf } from "./figures/curves.ts";
import { findingOf } from "./figures/finding.ts";
import { supportedHorizons } from "./figures/horizons.ts";
import { type Curves, type Finding, figuresOf, METRICS, type Study } from "./findings.ts";
import { type Choice, candidatesFor, choose } from "./learning/choose.ts";
import { baselineScores, crossValidate, FOLDS, type Learnt, splitRows } from "./learning/folds.ts";
import { fitFormula } from "./learning/formula.ts";
import type { Settings } from "./options.ts";
import type { Sample } from "./sample.ts";
import { examineEach, picturedNames, studyOf } from "./study.ts";

function validationOf(finding: Finding): Validation | null {
  const { kind, interval, nights, people, events } = finding;
  const { own, baseline } = figuresOf(finding);
  return own === null
    ? null
    : { metric: METRICS[kind].own, outOfFold: own, interval, baseline, nights, people, events };
}

/**
 * The whole of learning, with its choice of method and penalty, is repeated inside each fold. The figures therefore
 * describe that procedure on people whom it never saw, and the head is its outcome on everyone.
 */
function fitSample(
  sample: Sample,
  settings: Settings,
  onStep: (share: number) => void,
): { finding: Finding; fitted?: { head: Head; curves: Curves } } {
  const { name, target, condition, positive, nights } = sample;
  const candidates = candidatesFor(sample);
  const horizons = supportedHorizons(sample, settings.horizons);
  let rounds = 0;
  function learn(rows: number[]): Learnt & Choice {
    const innerSplits = splitRows(sample, settings.seed + 1, rows);
    const choice = choose(candidates, target, innerSplits, (share) => onStep((rounds + share) / (FOLDS + 1)));
    rounds++;
    return { ...choice, formula: fitFormula({ inputs: choice.inputs, target, rows }, choice.penalty, horizons) };
  }

  const splits = splitRows(sample, settings.seed);
  const own = crossValidate(sample, splits, learn);
  const baseline = baselineScores(sample, splits);
  const finding = findingOf(sample, { own, baseline }, settings);
  const validation = validationOf(finding);
  if (!validation) return { finding };

  const { method, penalty, formula } = learn([...nights.keys()]);
  const scoreKnew = (["age", "sex"] as const).filter((fact) => nights.some((night) => night[fact] !== null));
  const identity = { name, kind: target.kind, method, condition, onlySex: onlySexOf(condition), positive };
  const head: Head = { ...identity, scoreKnew, penalty, ...formula, validation };
  return {
    finding: { ...finding, method, penalty },
    fitted: { head, curves: curvesOf(sample, finding, own, baseline) },
  };
}

function horizonWarnings(heads: Head[], findings: Finding[]): Warning[] {
  const fitted = new Set(heads.map(({ name }) => name));
  return findings
    .filter(({ name }) => fitted.has(name))
    .flatMap(({ name, horizons }) =>
      horizons
        .filter(({ predictedRisk }) => predictedRisk === null)
        .map(({ years, reason }) => ({
          code: "no-horizon",
          message: `${name} gets no probability at the ${years}-year horizon. ${reason}`,
        })),
    );
}

/** Learns a head for each outcome that has enough events. `heads` is null if none has. */
export async function fitCohort(
  cohort: Cohort,
  settings: Settings,
): Promise<{ study: Study; curves: Curves[]; heads: HeadsFile | null }> {
  const heads: Head[] = [];
  const curves: Curves[] = [];
  const findings = await examineEach(cohort, settings, "Fitting", (sample, onStep) => {
    const { finding, fitted } = fitSample(sample, settings, onStep);
    if (fitted) {
      heads.push(fitted.head);
      curves.push(fitted.curves);
    }
    return finding;
  });
  const pictured = picturedNames(findings);
  const { id: modelId, weights } = cohort.model;
  return {
    study: studyOf(cohort, settings, findings, horizonWarnings(heads, findings)),
    curves: curves.filter(({ name }) => pictured.has(name)),
    heads: heads.length > 0 ? { format: "sleepgate-heads", version: 1, modelId, weights, heads } : null,
  };
}
