import type { Desaturation, Oximetry, Span } from "@sleepgate/schemas";
import { compareEvents } from "../agreement.ts";
import { mean, round, runsWhere, sum } from "../statistics.ts";
import { type Basis, basisOf, countedSecond, enoughSeconds, perHour, seriesOf, type Timeline } from "../timeline.ts";
import { type BurdenEvents, hypoxicBurden } from "./burden.ts";
import type { Saturation } from "./saturation.ts";

/** A mark with no length is given this much. */
const SHORTEST_MARK_SECONDS = 10;

const lowest = (values: Float32Array): number => values.reduce((a, b) => Math.min(a, b));

/** The time that the oxygen figures describe. Null when too few seconds are valid for any. */
export function oxygenBasis({ values }: Saturation, timeline: Timeline): Basis | null {
  return basisOf(timeline, (second) => values[second] > 0, enoughSeconds(timeline));
}

/** What else is known of the night. */
export interface OxygenContext {
  timeline: Timeline;
  /** The events that the burden could follow, best first. */
  candidates: BurdenEvents[];
  /** The lab's desaturations. */
  marked: Span[];
}

/** Null when too few seconds are valid. */
export function measureOximetry(
  saturation: Saturation,
  desaturations: Desaturation[],
  { timeline, candidates, marked }: OxygenContext,
): Oximetry | null {
  const { label, values } = saturation;
  const basis = oxygenBasis(saturation, timeline);
  if (!basis) return null;
  const valid = values.filter((_, second) => basis.seconds[second]);
  const index = (points: number): number =>
    perHour(
      basis,
      desaturations.filter(({ drop }) => drop >= points),
    );
  const minutesBelow = (percent: number): number => round(valid.filter((value) => value < percent).length / 60);
  const counts = (event: Span): boolean => countedSecond(basis, event) >= 0;
  const { recorded, analysed } = timeline;
  const dropouts = runsWhere(recorded.length, (second) => recorded[second] === 1 && !(values[second] > 0));
  return {
    channel: label,
    perHourOf: basis.perHourOf,
    hours: round(basis.hours, 4),
    odi3: index(3),
    odi4: index(4),
    mean: round(mean(valid)),
    nadir: round(lowest(valid), 1),
    minutesBelow90: minutesBelow(90),
    minutesBelow85: minutesBelow(85),
    minutesBelow80: minutesBelow(80),
    minutesBelow75: minutesBelow(75),
    ...hypoxicBurden({ values, desaturations }, candidates, basis),
    dropouts: dropouts.length,
    dropoutMinutes: round(sum(dropouts.map(([start, end]) => end - start)) / 60),
    desaturations,
    agreement:
      marked.length > 0
        ? compareEvents(desaturations.filter(counts), marked.filter(counts), SHORTEST_MARK_SECONDS)
        : null,
    series: seriesOf(values, analysed, 1, lowest),
  };
}
