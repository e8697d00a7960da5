import {
  brierScore,
  errorFromInfluence,
  type FollowUp,
  mean,
  normalInterval,
  pick,
  ranksOf,
  riskBy,
  shareInterval,
  tabulate,
} from "@sleepgate/stats";
import type { Calibration, Curves, Interval } from "../findings.ts";
import { countPeople, LEAST_EVENTS, type Sample, sampleAt } from "../sample.ts";

const MOST_GROUPS = 10;
const LEAST_IN_GROUP = 5;

/** The rows in groups of about equal size, from the lowest values. Equal values stay together, so some may be empty. */
export function groupsByRank(values: Float64Array, count: number): number[][] {
  const groups = Array.from({ length: count }, (): number[] => []);
  for (const [row, rank] of ranksOf(values).entries()) groups[Math.floor((count * rank) / values.length)].push(row);
  return groups;
}

/** A binary outcome is one that everybody has or has not at time 0. */
function followUpOf(target: Exclude<Sample["target"], { kind: "continuous" }>): FollowUp {
  return target.kind === "binary" ? { times: new Float64Array(target.events.length), events: target.events } : target;
}

/** The mean value, or the risk by the horizon. Null if the follow-up ends before it with that still open. */
function observedIn(sample: Sample, years: number): { observed: number; interval: Interval } | null {
  const { target, people } = sample;
  if (target.kind === "continuous") {
    const observed = mean(target.values);
    const influence = tabulate(people.length, (row) => (target.values[row] - observed) / people.length);
    return { observed, interval: normalInterval(observed, errorFromInfluence(influence, people)) };
  }
  const followUp = followUpOf(target);
  const { times, events, competing } = followUp;
  // A sample runs from the longest follow-up to the shortest.
  if (times[0] < years && !events[0] && !competing?.[0]) return null;
  const { risk, standardError } = riskBy(followUp, years, people);
  // As many people, all followed to the end, would have given the same error.
  const isCertain = risk === 0 || risk > 1 - 1e-9;
  const effectiveCount = isCertain ? countPeople(sample) : (risk * (1 - risk)) / standardError ** 2;
  return { observed: risk, interval: shareInterval(Math.min(1, risk), effectiveCount) };
}

/** What was predicted and observed, in as many groups as the events allow. `years` is 0 where there is no horizon. */
export function calibrationGroups(
  sample: Sample,
  predicted: Float64Array,
  events: number,
  years: number,
): Curves["calibration"] {
  const count = Math.max(2, Math.min(MOST_GROUPS, Math.floor(events / LEAST_EVENTS)));
  return groupsByRank(predicted, count).flatMap((rows) => {
    const found = rows.length >= LEAST_IN_GROUP && observedIn(sampleAt(sample, rows), years);
    return found ? { predicted: mean(pick(predicted, rows)), ...found } : [];
  });
}

/** How well the probabilities hold over the whole sample. `years` is 0 for a binary outcome. */
export function calibrationOf(sample: Sample, probabilities: Float64Array | undefined, years: number): Calibration {
  const { target } = sample;
  const found = probabilities && observedIn(sample, years);
  if (!probabilities || !found || target.kind === "continuous") return {};
  const expected = mean(probabilities);
  return {
    observedOverExpected: found.observed / expected,
    observedOverExpectedInterval: [found.interval[0] / expected, found.interval[1] / expected],
    brier: brierScore(followUpOf(target), years, probabilities),
  };
}
