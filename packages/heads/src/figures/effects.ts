import type { Warning } from "@sleepgate/schemas";
import { adjustedEffects, type Effect, mean, normalInterval, standardDeviation } from "@sleepgate/stats";
import type { Finding } from "../findings.ts";
import { siteColumnsOf } from "../learning/design.ts";
import { countPeople, type Sample } from "../sample.ts";

function withMeanForUnknown(column: Float64Array): Float64Array {
  const centre = mean(column.filter(Number.isFinite)) || 0;
  return column.map((value) => (Number.isNaN(value) ? centre : value));
}

/** The coefficient of the first column, beside the others and within the sites. Null where there is no best fit. */
function effectOf(sample: Sample, columns: Float64Array[]): Effect | null {
  const hasRepeats = countPeople(sample) < sample.people.length;
  const all = [...columns.map(withMeanForUnknown), ...siteColumnsOf(sample)];
  return adjustedEffects(all, sample.target, hasRepeats ? sample.people : undefined)[0];
}

/**
 * The hazard or odds ratio for each standard deviation of the scores, among people who are alike in what is known.
 * Scores that were learnt out of fold each depend on the other folds' outcomes, which can double the ratio's variance.
 */
export function adjustedRatioOf(sample: Sample, scores: Float64Array, origin: "fixed" | "learnt"): Partial<Finding> {
  const { kind } = sample.target;
  const effect = kind !== "continuous" && effectOf(sample, [scores, ...sample.known]);
  if (!effect) return {};
  const { coefficient, standardError } = effect;
  const [lower, upper] = normalInterval(coefficient, standardError * (origin === "learnt" ? Math.SQRT2 : 1));
  const ratioOf = (logRatio: number): number => Math.exp(logRatio * standardDeviation(scores));
  // The score only repeats what is known, or parts the outcomes perfectly.
  if (!Number.isFinite(ratioOf(upper - lower))) return {};
  return {
    [kind === "binary" ? "oddsRatio" : "hazardRatio"]: ratioOf(coefficient),
    ratioInterval: [ratioOf(lower), ratioOf(upper)],
  };
}

/** By how much a head's scores would have to be multiplied to fit this cohort. */
export function calibrationSlopeOf(sample: Sample, scores: Float64Array): Partial<Finding> {
  const effect = effectOf(sample, [scores]);
  return { calibrationSlope: effect?.coefficient ?? null, calibrationSlopeInterval: effect?.interval };
}

/** Why a finding that has its figure lacks a ratio or a slope. */
export function effectWarnings({ name, kind, ratioInterval, calibrationSlope }: Finding): Warning[] {
  const lacking = [
    ...(kind !== "continuous" && !ratioInterval ? ["adjusted ratio"] : []),
    ...(calibrationSlope === null ? ["calibration slope"] : []),
  ];
  const message = `${name} gets no ${lacking.join(" and no ")}, since its score orders the events perfectly or only repeats what is known.`;
  return lacking.length > 0 ? [{ code: "no-effect", message }] : [];
}
