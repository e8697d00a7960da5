import type { Head, OutcomeKind, Warning, Weights } from "@sleepgate/schemas";

/** The lower and upper end of a 95% interval. */
export type Interval = [lower: number, upper: number];

/** The fields of a finding that hold its main figure, and the same figure for age and sex alone. */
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
}

/** A sentence that counts them, or nothing if there are none. */
export function describeLeftOut({ missing, prevalent, noFollowUp, otherSex }: LeftOut): string {
  const causes = [
    missing > 0 && `${missing} with a missing value`,
    prevalent > 0 && `${prevalent} whose person already had the outcome at time 0`,
    noFollowUp > 0 && `${noFollowUp} with no follow-up`,
    otherSex > 0 && `${otherSex} of the other sex`,
  ].filter(Boolean);
  return causes.length > 0 ? `Nights left out: ${causes.join(", ")}.` : "";
}

/** How a time-to-event outcome is predicted up to one horizon. Where a figure is null, `reason` says why. */
export interface HorizonFinding {
  years: number;
  /** Nights whose event came by then. */
  events: number;
  auroc: number | null;
  baselineAuroc: number | null;
  /** Kaplan and Meier's estimate for the whole cohort. */
  observedRisk: number | null;
  /** The mean of a fitted head's out-of-fold probabilities. */
  predictedRisk: number | null;
  reason: string | null;
}

/**
 * How well one outcome is predicted. By its kind it has `cIndex`, `auroc` or `r2`, and `baselineCIndex`,
 * `baselineAuroc` or `baselineR2` for age and sex alone. Where the figure is null, `reason` says why.
 */
export interface Finding extends Partial<Record<MetricField, number | null>> {
  name: string;
  kind: OutcomeKind;
  /** The model's own output for this outcome, if it has one. */
  condition: Head["condition"];
  /** Of a binary outcome's two values, the one that counts as the event. */
  positive: string | null;
  nights: number;
  people: number;
  /** Nights with the outcome. Null for a continuous one. */
  events: number | null;
  interval: Interval | null;
  baselineInterval: Interval | null;
  /** Of the figure less the baseline's. Wholly above 0, it shows a gain over age and sex. */
  gainInterval: Interval | null;
  horizons: HorizonFinding[];
  leftOut: LeftOut;
  reason: string | null;
  /** What a fitted head reads, and how hard its coefficients were shrunk. */
  method?: Head["method"];
  penalty?: number;
}

/** A finding's main figure and its baseline's, whatever its kind. */
export function figuresOf(finding: Finding): { own: number | null; baseline: number | null } {
  const fields = METRICS[finding.kind];
  return { own: finding[fields.own] ?? null, baseline: finding[fields.baseline] ?? null };
}

/** Who took part, and who could not. */
export interface CohortSummary {
  nights: number;
  people: number;
  /** The results folders that no row names. */
  unmatchedNights: string[];
  /** The rows that name no night. */
  unmatchedRows: { table: string; line: number; id: string }[];
  /** Matched nights for which neither the table nor the result gives it. */
  missingAge: number;
  missingSex: number;
}

/** What `evaluate` and `fit` find. */
export interface Study {
  model: { id: string; weights: Weights };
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
  /** The share free of the event over the years, in each quartile of the score from 1, the lowest. */
  survival: { quartile: number; nights: number; points: Point[] }[];
  /** What was predicted and what was observed, in groups of equal size. */
  calibration: Point[];
  roc: Point[];
  baselineRoc: Point[];
}
