import type { Rules, Span } from "@sleepgate/schemas";
import { median } from "../statistics.ts";
import { TICKS_PER_SECOND } from "./excursion.ts";
import { blockAt } from "./rhythm.ts";
import type { Sensor } from "./sensor.ts";

/** The AASM's least length of an adult's apnea or hypopnea. A child's is two breaths. */
export const SHORTEST_EVENT_SECONDS = 10;
/** A child's pace is that of the two minutes before. */
const PACE_BLOCKS = 4;

/** A stretch of too little flow, which may or may not be an event. */
export interface Reduction extends Span {
  sensor: Sensor;
}

/** The time covered by a sensor's windows of one breath that start from the tick `first` to the tick `last`. */
export function reductionOf(sensor: Sensor, first: number, last: number): Reduction {
  return { sensor, onset: first / TICKS_PER_SECOND, duration: (last - first + sensor.breathTicks) / TICKS_PER_SECOND };
}

export function lastsLongEnough({ sensor, onset, duration }: Reduction, rules: Rules): boolean {
  if (rules === "adult") return duration >= SHORTEST_EVENT_SECONDS;
  const block = blockAt(onset);
  const paces = sensor.paces.subarray(Math.max(0, block - PACE_BLOCKS), block + 1).filter((pace) => pace > 0);
  const breathTicks = paces.length > 0 ? median(paces) : sensor.breathTicks;
  // Both lengths are known only to a tick.
  return duration * TICKS_PER_SECOND >= 2 * breathTicks - 1;
}

/** The sizes of the windows of one breath that lie wholly within a span. */
export function sizesWithin({ sizes, breathTicks }: Sensor, { onset, duration }: Span): Float32Array {
  const end = Math.round((onset + duration) * TICKS_PER_SECOND) - breathTicks + 1;
  return sizes.subarray(Math.round(onset * TICKS_PER_SECOND), end);
}
