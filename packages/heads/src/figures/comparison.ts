import { seededRandom } from "@sleepgate/edf-core";
import {
  normalInterval,
  normalTail,
  percentileInterval,
  resamplePeople,
  rSquared,
  standardDeviation,
  weightedConcordance,
} from "@sleepgate/stats";
import { type Comparison, type Interval, METRICS } from "../findings.ts";
import type { Baseline } from "../learning/folds.ts";
import type { Settings } from "../options.ts";
import type { Sample } from "../sample.ts";
import { countsOf } from "./counts.ts";
import { centredWithin } from "./within-sites.ts";

/** Gives the C-index, AUROC or R² of the scores within the sites, for any number of times that each night counts. */
function metricOf({ target, sites }: Sample, scores: Float64Array): (counts: Int32Array) => number {
  if (target.kind === "time-to-event") return weightedConcordance(target, scores);
  if (target.kind === "binary") {
    // When everyone is seen at one time, Harrell's C is the AUROC.
    const times = new Float64Array(scores.length);
    return weightedConcordance({ times, events: target.events, strata: sites ?? undefined }, scores);
  }
  const observed = centredWithin(sites, target.values);
  const predicted = centredWithin(sites, scores);
  return (counts) => rSquared(observed, predicted, counts);
}

/** A comparison with its counts, and with no figure for the given reason. */
export function emptyComparison(sample: Sample, reason: string | null): Comparison {
  const { kind } = sample.target;
  const { own, baseline } = METRICS[kind];
  const figures = {
    [own]: null,
    interval: null,
    [baseline]: null,
    baselineInterval: null,
    gainInterval: null,
    p: null,
  };
  return { kind, ...countsOf(sample), ...figures, reason };
}

/**
 * The bootstrap holds the baseline's predictions fixed, and cannot see that with few events they may be poor by bad luck
 * in the folds. `slack` is how much better it does when fitted to everyone. The truth lies about halfway between the
 * two, so half of the slack counts as a second error.
 */
function testGain(gain: number, resampled: number[], slack: number): Pick<Comparison, "gainInterval" | "p"> {
  if (!percentileInterval(resampled)) return { gainInterval: null, p: null };
  const error = Math.hypot(standardDeviation(resampled.filter(Number.isFinite)), slack / 2);
  return { gainInterval: normalInterval(gain, error), p: gain > 0 ? 2 * normalTail(gain / error) : 1 };
}

/** Measures a score and the baseline on the same resamples of people, so that their difference has an interval too. */
export function compare(
  sample: Sample,
  scores: Float64Array | null,
  baseline: Baseline | null,
  { seed, resamples }: Settings,
): Comparison {
  const ownMetric = scores && metricOf(sample, scores);
  const baselineMetric = baseline && metricOf(sample, baseline.scores);
  const once = new Int32Array(sample.people.length).fill(1);
  const own = ownMetric?.(once) ?? null;
  const rival = baselineMetric?.(once) ?? null;
  if (![own ?? 0, rival ?? 0].every(Number.isFinite)) {
    const alike = sample.sites
      ? "Within a site, the outcome tells no two people apart"
      : "Nobody was followed beyond another's event";
    return emptyComparison(sample, `${alike}, so no two people can be compared.`);
  }

  const ownResampled: number[] = [];
  const rivalResampled: number[] = [];
  for (const counts of resamplePeople(sample.people, resamples, seededRandom(seed))) {
    ownResampled.push(ownMetric?.(counts) ?? Number.NaN);
    rivalResampled.push(baselineMetric?.(counts) ?? Number.NaN);
  }
  const gains = ownResampled.map((value, i) => value - rivalResampled[i]);
  const slack = baseline && rival !== null ? Math.max(0, metricOf(sample, baseline.fittedScores)(once) - rival) : 0;
  const widened = ([lower, upper]: Interval): Interval => [lower, Math.min(1, upper + slack)];
  const rivalInterval = percentileInterval(rivalResampled);
  const fields = METRICS[sample.target.kind];
  return {
    ...emptyComparison(sample, null),
    [fields.own]: own,
    interval: percentileInterval(ownResampled),
    [fields.baseline]: rival,
    baselineInterval: rivalInterval && widened(rivalInterval),
    ...(own !== null && rival !== null && testGain(own - rival, gains, slack)),
  };
}
