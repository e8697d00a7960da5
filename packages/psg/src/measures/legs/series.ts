// The AASM's rules for counting leg movements. They hold for the lab's marks as for ours.
import type { Span } from "@sleepgate/schemas";
import { round } from "../statistics.ts";
import { byOnset, endOfSpan } from "../timeline.ts";

export const MOVEMENT_SECONDS = { least: 0.5, most: 10 };
/** From one onset to the next. */
const PERIOD_SECONDS = { least: 5, most: 90 };
const SHORTEST_SERIES = 4;

/**
 * Movements of different legs are one when they overlap or begin within 5 s. A mark that does not say which leg it is
 * on may be either's. They come back in order of time.
 */
export function joinLegs<Item extends Span & { channel?: string }>(movements: Item[]): Item[] {
  const joined: Item[] = [];
  let legs: (string | undefined)[] = [];
  for (const movement of movements.toSorted(byOnset)) {
    const last = joined.at(-1);
    const isOtherLeg = movement.channel === undefined || !legs.includes(movement.channel);
    const isSoon = last && movement.onset - last.onset < PERIOD_SECONDS.least;
    if (last && (movement.onset < endOfSpan(last) || (isOtherLeg && isSoon))) {
      last.duration = round(Math.max(endOfSpan(last), endOfSpan(movement)) - last.onset, 3);
      legs.push(movement.channel);
    } else {
      joined.push({ ...movement });
      legs = [movement.channel];
    }
  }
  return joined;
}

/** Of movements in order of time, those in a series. One that comes too soon neither joins a series nor ends it. */
export function periodicAmong<Item extends Span>(movements: Item[]): Item[] {
  const series: Item[][] = [];
  for (const movement of movements) {
    const current = series.at(-1) ?? [];
    const period = movement.onset - (current.at(-1)?.onset ?? Number.NEGATIVE_INFINITY);
    if (period > PERIOD_SECONDS.most) series.push([movement]);
    else if (period >= PERIOD_SECONDS.least) current.push(movement);
  }
  return series.filter(({ length }) => length >= SHORTEST_SERIES).flat();
}
