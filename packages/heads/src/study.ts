import { InputError } from "@sleepgate/edf-core";
import type { Warning } from "@sleepgate/schemas";
import { falseDiscoveryRates } from "@sleepgate/stats";
import manifest from "../../../package.json" with { type: "json" };
import type { Cohort } from "./cohort.ts";
import { effectWarnings } from "./figures/effects.ts";
import { emptyFinding } from "./figures/finding.ts";
import type { Rivals } from "./figures/horizons.ts";
import { type Curves, type Finding, figuresOf, type Study } from "./findings.ts";
import { NoFit } from "./learning/formula.ts";
import type { Settings } from "./options.ts";
import { type PredictionRow, predictionRows } from "./prediction-rows.ts";
import { type Sample, sampleOf, shortfallOf } from "./sample.ts";

/** A page with the curves of a thousand outcomes would take long to open, and longer to read. */
const MOST_PICTURED = 24;
/** Up to this many outcomes are all read before any is studied, so that a bad cell is not found after a long wait. */
const MOST_READ_AHEAD = 100;

/** What is made of one outcome. */
export interface Examined {
  finding: Finding;
  /** The nights behind its figure, and what was predicted of them. */
  predicted?: { sample: Sample; rivals: Rivals };
  /** Called only for the outcomes that get pictures. */
  draw?(): Curves;
  warnings?: Warning[];
}

/** How a study goes about each outcome, and who is told of it. */
export interface Examiner {
  /** What the progress is called. */
  step: string;
  /** It is given only the samples that are large enough for a figure. */
  examine(sample: Sample, onStep: (share: number) => void): Examined;
  onPredictions?(rows: PredictionRow[]): void;
}

/** A study's figures, and the pictures of the outcomes with the most events. */
export interface PicturedStudy {
  study: Study;
  curves: Curves[];
}

function refuseDoubts({ outcomes, faults }: Cohort): void {
  if (faults.length > 0) throw faults[0];
  const doubt = outcomes.find((outcome) => outcome.doubt)?.doubt;
  const remedy = "Say how to read the table with --plan, starting from what this writes: sleepgate heads plan";
  if (doubt) throw new InputError("bad-outcomes", `${doubt} ${remedy}`);
  if (outcomes.length <= MOST_READ_AHEAD) for (const outcome of outcomes) outcome.read();
}

function examineSafely(sample: Sample, examiner: Examiner, onStep: (share: number) => void): Examined {
  const shortfall = shortfallOf(sample);
  try {
    return shortfall ? { finding: emptyFinding(sample, shortfall) } : examiner.examine(sample, onStep);
  } catch (error) {
    if (!(error instanceof NoFit)) throw error;
    return { finding: emptyFinding(sample, error.message) };
  }
}

function withFalseDiscoveryRates(findings: Finding[]): Finding[] {
  const tested = findings.filter(({ p }) => p !== null);
  const rates = falseDiscoveryRates(tested.map(({ p }) => p ?? 1));
  return findings.map((finding) => ({ ...finding, q: rates[tested.indexOf(finding)] ?? null }));
}

/** Examines each outcome in turn, and puts the findings together with what is known of their cohort. */
export async function studyCohort(cohort: Cohort, settings: Settings, examiner: Examiner): Promise<PicturedStudy> {
  refuseDoubts(cohort);
  const { step, onPredictions } = examiner;
  const findings: Finding[] = [];
  const warnings = [...cohort.warnings];
  // Each holds on to its sample, so only the largest so far are kept.
  let drawings: { size: number; draw(): Curves }[] = [];
  for (const [index, column] of cohort.outcomes.entries()) {
    const onStep = (share: number): void =>
      settings.onProgress?.({ step, fraction: (index + share) / cohort.outcomes.length });
    onStep(0);
    const outcome = column.read();
    const examined = examineSafely(sampleOf(cohort, outcome), examiner, onStep);
    const { finding, predicted, draw } = examined;
    findings.push(finding);
    warnings.push(...outcome.warnings, ...(examined.warnings ?? []));
    if (figuresOf(finding).own !== null) {
      warnings.push(...effectWarnings(finding));
      if (predicted) onPredictions?.(predictionRows(cohort, predicted.sample, predicted.rivals, settings.horizons));
      if (draw) drawings.push({ size: finding.events ?? finding.nights, draw });
      drawings = drawings.sort((a, b) => b.size - a.size).slice(0, MOST_PICTURED);
    }
    // Lets the caller's timers and output run between outcomes.
    await new Promise(setImmediate);
  }
  settings.onProgress?.({ step, fraction: 1 });

  const { model, reading, summary } = cohort;
  const { seed, resamples } = settings;
  const outcomes = withFalseDiscoveryRates(findings);
  const placeOf = ({ name }: Curves): number => findings.findIndex((finding) => finding.name === name);
  return {
    study: { model, softwareVersion: manifest.version, reading, cohort: summary, seed, resamples, outcomes, warnings },
    curves: drawings.map(({ draw }) => draw()).sort((a, b) => placeOf(a) - placeOf(b)),
  };
}
