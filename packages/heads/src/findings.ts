import type { Head, Modality, OutcomeKind, Warning, Weights } from "@sleepgate/schemas";
import type { OutcomePlan, Plan } from "./plan/plan.ts";

/** The lower and upper end of a 95% interval. */
export type Interval = [lower: number, upper: number];

/** The fields of a finding that hold its main figure, and the same figure for the baseline. */
export const METRICS = {
  "time-to-event": { own: "cIndex", baseline: "baselineCIndex" },
  binary: { own: "auroc", baseline: "baselineAuroc" },
  continuous: { own: "r2", baseline: "baselineR2" },
} as const;

type MetricField = (typeof METRICS)[OutcomeKind]["own" | "baseline"];

/** The matched nights that one outcome could not use, by cause. */
export interface LeftOut {
  /** The table has no value. */
  missing: number;
  /** The person already had the outcome at time 0. */
  prevalent: number;
  /** Follow-up ended at time 0, with no event. */
  noFollowUp: number;
  /** The condition belongs to the other sex. */
  otherSex: number;
  /** A covariate or the site has no value. */
  missingCovariate?: number;
  /** A head that is being tested gives it no score. */
  unscored?: number;
}

/** How well probabilities agree with what happened. */
export interface Calibration {
  /** The observed risk over the mean predicted one, so that 1 is right. */
  observedOverExpected?: number;
  observedOverExpectedInterval?: Interval;
  /** The mean squared error of the probabilities. */
  brier?: number;
}

/** How a time-to-event outcome is predicted up to one horizon. Where a figure is null, `reason` says why. */
export interface HorizonFinding extends Calibration {
  years: number;
  /** Nights whose event came by then. */
  events: number;
  auroc: number | null;
  baselineAuroc: number | null;
  /** Kaplan and Meier's estimate for the whole cohort, or with a competing risk Aalen and Johansen's. */
  observedRisk: number | null;
  /** The mean of a head's probabilities, which in a fit are out of fold. */
  predictedRisk: number | null;
  reason: string | null;
}

/** What a figure rests on. */
export interface Counts {
  nights: number;
  people: number;
  /** Nights with the outcome. Null for a continuous one. */
  events: number | null;
  /** People with the outcome, however many nights each has. */
  peopleWithEvent: number | null;
  /** Nights whose follow-up ended with the competing event, where the plan names one. */
  competingEvents?: number;
}

/**
 * A score beside the baseline, which is age, sex and the covariates alone. By its kind it has `cIndex`, `auroc` or `r2`,
 * and `baselineCIndex`, `baselineAuroc` or `baselineR2`. Where the figure is null, `reason` says why.
 */
export interface Comparison extends Counts, Partial<Record<MetricField, number | null>> {
  kind: OutcomeKind;
  interval: Interval | null;
  baselineInterval: Interval | null;
  /** Of the figure less the baseline's. Wholly above 0, it shows a gain. */
  gainInterval: Interval | null;
  /** Of a gain. It is below 0.05 just when `gainInterval` lies above 0, and is 1 for a loss. */
  p: number | null;
  reason: string | null;
}

/** How well one outcome is predicted. */
export interface Finding extends Comparison, Calibration {
  name: string;
  /** How it was read from the table. */
  reading: OutcomePlan;
  /** The model's own output for this outcome, if it has one. */
  condition: Head["condition"];
  /** Of a binary outcome's two values, the one that counts as the event. */
  positive: string | null;
  /** From the night to the event or to censoring. */
  followUpYears?: { median: number; longest: number; total: number };
  /** The false discovery rate: `p`, corrected for the number of outcomes. */
  q: number | null;
  /** For each standard deviation of what the model says, adjusted for the baseline and the sites. */
  hazardRatio?: number;
  oddsRatio?: number;
  ratioInterval?: Interval;
  /** Of a head tested on another cohort. Below 1, its predictions are too extreme. Null where no slope fits best. */
  calibrationSlope?: number | null;
  calibrationSlopeInterval?: Interval;
  /** From `evaluate` with covariates: the baseline and the model's score, fitted together. */
  combined?: Comparison;
  /** Each site by itself, with whatever is fitted being fitted to the other sites. */
  sites?: (Comparison & { site: string })[];
  /** The same predictions, over all the sites. */
  heldOutSites?: Comparison;
  /** A head on each modality's embedding alone. */
  modalities?: (Comparison & { modality: Modality })[];
  horizons: HorizonFinding[];
  leftOut: LeftOut;
  /** What a fitted head reads, and how hard its coefficients were shrunk. */
  method?: Head["method"];
  penalty?: number;
}

/** The main figure and its baseline's, whatever the kind. */
export function figuresOf(comparison: Comparison): { own: number | null; baseline: number | null } {
  const fields = METRICS[comparison.kind];
  return { own: comparison[fields.own] ?? null, baseline: comparison[fields.baseline] ?? null };
}

/** The main figure less its baseline's. */
export function gainOf(comparison: Comparison): number | null {
  const { own, baseline } = figuresOf(comparison);
  return own === null || baseline === null ? null : own - baseline;
}

/** One line of the table of a cohort. It has quartiles if it is a number, and else counts. */
export interface Characteristic {
  name: string;
  /** Nights with no value. */
  missing: number;
  quartiles?: [lower: number, median: number, upper: number];
  counts?: [value: string, nights: number][];
}

/** Who took part, and who could not. */
export interface CohortSummary {
  nights: number;
  people: number;
  /** Results that hold no output of the model. */
  withoutOutput: number;
  /** The results folders that no row names. */
  unmatchedNights: string[];
  /** The rows that name no night. */
  unmatchedRows: { table: string; line: number; id: string }[];
  /** Matched nights for which neither the table nor the result gives it. */
  missingAge: number;
  missingSex: number;
  characteristics: Characteristic[];
}

/** How the table was read, as a plan would say it. Each finding has the reading of its own outcome. */
export type Reading = Omit<Plan, "outcomes">;

/** What a study tests: the model's own scores, heads that it fits, or heads that were fitted to another cohort. */
export type StudyTask = "evaluate" | "fit" | "validate";

/** What `evaluate` and `fit` find. */
export interface Study {
  model: { id: string; weights: Weights };
  /** Of Sleepgate. */
  softwareVersion: string;
  reading: Reading;
  cohort: CohortSummary;
  seed: number;
  resamples: number;
  outcomes: Finding[];
  warnings: Warning[];
}

export type Point = [x: number, y: number];

/** The pictures of one outcome. Each point stands for a group of nights, never for a person. */
export interface Curves {
  name: string;
  /** The horizon of the calibration and the ROC, for a time-to-event outcome. */
  years: number | null;
  /**
   * For each quartile of the score from 1, the lowest: over the years, the share free of the event or, with a competing
   * risk, its cumulative incidence. `atRisk` counts the nights still followed at each of `atRiskYears`.
   */
  survival: { quartile: number; nights: number; points: Point[]; atRisk: number[] }[];
  atRiskYears: number[];
  /** What was predicted and what was observed, in groups of equal size. */
  calibration: { predicted: number; observed: number; interval: Interval }[];
  roc: Point[];
  baselineRoc: Point[];
}
