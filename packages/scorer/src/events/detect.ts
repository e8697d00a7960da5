// Applying a detector: from each second's features to its probability, and from those to events.
import { type Basis, countedSecond, padded, type Trace } from "@sleepgate/psg";
import type { Detector, FeatureCurve, Span } from "@sleepgate/schemas";
import { tabulate } from "@sleepgate/stats";
import { meanOver } from "../windows.ts";
import type { EventKind, Features } from "./kind.ts";

/** Runs that are no further apart than this are one event. */
const LONGEST_LAPSE_SECONDS = 4;

function addCurve(scores: Float64Array, { knots, values }: FeatureCurve, feature: Trace): void {
  const last = knots.length - 1;
  for (let second = 0; second < scores.length; second++) {
    const value = Math.max(knots[0], Math.min(knots[last], feature[second]));
    if (Number.isNaN(value)) continue;
    let upper = 1;
    while (knots[upper] < value) upper++;
    const share = (value - knots[upper - 1]) / (knots[upper] - knots[upper - 1]);
    scores[second] += values[upper - 1] + share * (values[upper] - values[upper - 1]);
  }
}

/** The log-odds that each second lies in an event. */
export function scoresOf(
  { intercept, curves }: Pick<Detector, "intercept" | "curves">,
  features: Features,
): Float64Array {
  const [{ length }] = Object.values(features);
  const scores = new Float64Array(length).fill(intercept);
  for (const curve of curves) addCurve(scores, curve, features[curve.feature]);
  return scores;
}

export function smoothedProbabilities(scores: Float64Array, { smoothingSeconds }: EventKind): Trace {
  const probabilities = tabulate(scores.length, (second) => 1 / (1 + Math.exp(-scores[second])));
  return meanOver(probabilities, -smoothingSeconds, smoothingSeconds);
}

/** Some devices mark an event with no length. */
export function atFullLength(event: Span, { shortestSeconds }: EventKind): Span {
  return padded(event, Math.max(0, shortestSeconds - event.duration) / 2);
}

function runsAbove(threshold: number, probabilities: Trace): Span[] {
  const runs: Span[] = [];
  let end = Number.NEGATIVE_INFINITY;
  for (let second = 0; second < probabilities.length; second++) {
    if (probabilities[second] <= threshold) continue;
    if (second - end > LONGEST_LAPSE_SECONDS) runs.push({ onset: second, duration: 1 });
    else runs[runs.length - 1].duration += second + 1 - end;
    end = second + 1;
  }
  return runs;
}

/** The events that count in an index. */
export function eventsAbove(threshold: number, probabilities: Trace, basis: Basis, kind: EventKind): Span[] {
  return runsAbove(threshold, probabilities)
    .filter(({ duration }) => duration >= kind.leastRunSeconds)
    .map((run) => atFullLength(run, kind))
    .map(({ onset, duration }) => ({ onset: Math.max(0, onset), duration }))
    .filter((event) => countedSecond(basis, event) >= 0);
}

export function detect(detector: Detector, features: Features, basis: Basis, kind: EventKind): Span[] {
  return eventsAbove(detector.threshold, smoothedProbabilities(scoresOf(detector, features), kind), basis, kind);
}
