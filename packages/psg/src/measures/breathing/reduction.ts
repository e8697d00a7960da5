import type { Span } from "@sleepgate/schemas";
import { BREATH_TICKS, TICKS_PER_SECOND } from "./excursion.ts";
import type { Sensor } from "./sensor.ts";

/** The AASM's least length of an apnea or a hypopnea. */
export const SHORTEST_EVENT_SECONDS = 10;

/** A stretch of too little flow, which may or may not be an event. */
export interface Reduction extends Span {
  sensor: Sensor;
}

/** The time covered by the windows of one breath that start from the tick `first` to the tick `last`. */
export function spanOfTicks(first: number, last: number): Span {
  return { onset: first / TICKS_PER_SECOND, duration: (last - first + BREATH_TICKS) / TICKS_PER_SECOND };
}

/** The sizes of the windows of one breath that lie wholly within a span. */
export function sizesWithin({ sizes }: Sensor, { onset, duration }: Span): Float32Array {
  const end = Math.round((onset + duration) * TICKS_PER_SECOND) - BREATH_TICKS + 1;
  return sizes.subarray(Math.round(onset * TICKS_PER_SECOND), end);
}
