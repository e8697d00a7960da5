import { seededRandom } from "@sleepgate/edf-core";
import {
  type Numbers,
  percentileInterval,
  resamplePeople,
  rSquared,
  type Target,
  weightedConcordance,
} from "@sleepgate/stats";
import { type Finding, METRICS } from "../findings.ts";
import type { Settings } from "../options.ts";
import { countPeople, type Sample } from "../sample.ts";
import { horizonFindings, type Rivals } from "./horizons.ts";

/** Gives the C-index, AUROC or R² of the scores, for any number of times that each night counts. */
function metricOf(target: Target, scores: Numbers): (counts: Int32Array) => number {
  if (target.kind === "continuous") return (counts) => rSquared(target.values, scores, counts);
  if (target.kind === "time-to-event") return weightedConcordance(target, scores);
  // When everyone is seen at one time, Harrell's C is the AUROC.
  return weightedConcordance({ times: new Float64Array(scores.length), events: target.events }, scores);
}

/** A finding with its counts, and with no figure for the given reason. */
export function emptyFinding(sample: Sample, reason: string | null): Finding {
  const { name, target, condition, positive, leftOut } = sample;
  const fields = METRICS[target.kind];
  return {
    name,
    kind: target.kind,
    nights: sample.nights.length,
    people: countPeople(sample),
    events: target.kind === "continuous" ? null : sample.people.filter((_, row) => target.events[row]).length,
    [fields.own]: null,
    interval: null,
    [fields.baseline]: null,
    baselineInterval: null,
    gainInterval: null,
    horizons: [],
    condition,
    positive,
    leftOut,
    reason,
  };
}

/** Measures both rivals on the same resamples of people, so that their difference has an interval too. */
export function findingOf(sample: Sample, rivals: Rivals, { seed, resamples, horizons }: Settings): Finding {
  const { target, people } = sample;
  const ownMetric = rivals.own && metricOf(target, rivals.own.scores);
  const baselineMetric = rivals.baseline && metricOf(target, rivals.baseline);
  const once = new Int32Array(people.length).fill(1);
  const own = ownMetric?.(once) ?? null;
  const baseline = baselineMetric?.(once) ?? null;
  if (Number.isNaN(own) || Number.isNaN(baseline)) {
    return emptyFinding(sample, "Nobody was followed beyond another's event, so no two people can be compared.");
  }

  const ownResampled: number[] = [];
  const baselineResampled: number[] = [];
  for (const counts of resamplePeople(people, resamples, seededRandom(seed))) {
    ownResampled.push(ownMetric?.(counts) ?? Number.NaN);
    baselineResampled.push(baselineMetric?.(counts) ?? Number.NaN);
  }
  const fields = METRICS[target.kind];
  return {
    ...emptyFinding(sample, null),
    [fields.own]: own,
    interval: percentileInterval(ownResampled),
    [fields.baseline]: baseline,
    baselineInterval: percentileInterval(baselineResampled),
    gainInterval: percentileInterval(ownResampled.map((value, i) => value - baselineResampled[i])),
    horizons: horizonFindings(sample, rivals, horizons),
  };
}
