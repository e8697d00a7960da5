import type { Start } from "@sleepgate/edf-core";
import { DAY_SECONDS, dayOf, isoDateOf, toMicroseconds, withinDay } from "./day.ts";
import { stepBetween, unwrap } from "./midnight.ts";
import { type Moment, parseMoment } from "./moment.ts";

export interface Clocked {
  /** The moment that the onsets count from. Null where nothing is on the clock. */
  start: Start | null;
  onsets: number[];
}

function momentOf(start: Start | string | undefined): Moment | null {
  if (typeof start === "string") return parseMoment(start);
  if (!start || start.seconds === null) return null;
  const day = dayOf(start);
  return { date: day === null ? null : [day, day, day], seconds: start.seconds, hasSeconds: true };
}

/** Counts a file's moments from the start that it declares, or else from the earliest of them. */
export function countFromStart(moments: Moment[], declared: Start | string | undefined, recording?: Start): Clocked {
  const head = momentOf(declared);
  if (!head && moments.length === 0) return { start: null, onsets: [] };
  const { times, day } = unwrap(moments.length > 0 || !head ? moments : [head], recording);
  const earliest = times.reduce((a, b) => Math.min(a, b));
  const origin = head ? earliest - stepBetween(head.seconds, earliest) : earliest;
  // A header's date may be in another order than the rows', so the two are never read together.
  const headDay = head && unwrap([head], recording).day;
  const startDay = day === null ? headDay : day + Math.floor(origin / DAY_SECONDS);
  return {
    start: { date: startDay === null ? null : isoDateOf(startDay), seconds: toMicroseconds(withinDay(origin)) },
    onsets: moments.map((_, i) => toMicroseconds(times[i] - origin)),
  };
}
