import type { Start } from "@sleepgate/edf-core";
import { settleOrder } from "./dates.ts";
import { DAY_SECONDS, dayOf, HOUR_SECONDS, withinDay } from "./day.ts";
import type { Moment } from "./moment.ts";

/** Rows that are in order may still step back this far, as when clocks are put back. */
const MOST_STEP_BACK_SECONDS = 2 * HOUR_SECONDS;
/** A longer step may be a return to the evening, in a file that is sorted by something other than time. */
const LONG_STEP_SECONDS = 6 * HOUR_SECONDS;

/** The time from one reading of the clock to a later one. */
export function stepBetween(from: number, to: number): number {
  return withinDay(to - from + MOST_STEP_BACK_SECONDS) - MOST_STEP_BACK_SECONDS;
}

/** Each time of day as following on the one before it. */
function inSequence(clocks: number[]): number[] {
  let now = clocks[0];
  return clocks.map((clock) => {
    now += stepBetween(now, clock);
    return now;
  });
}

const hasLongStep = (times: number[]): boolean => times.some((time, i) => time - times[i - 1] > LONG_STEP_SECONDS);

/** Times of day in any order: the night begins after a long stretch that has none, where the recording does if it can. */
function afterLongGap(clocks: number[], recordingClock: number | null): number[] {
  const gaps = [...new Set(clocks.map(withinDay))]
    .sort((a, b) => a - b)
    .map((end, i, sorted) => ({ end, seconds: withinDay(end - (sorted.at(i - 1) ?? end)) }))
    .sort((a, b) => b.seconds - a.seconds);
  const holdsStart = ({ end, seconds }: (typeof gaps)[number]): boolean =>
    recordingClock !== null && seconds > LONG_STEP_SECONDS && stepBetween(recordingClock, end) < seconds;
  const first = (gaps.find(holdsStart) ?? gaps[0]).end;
  return clocks.map((clock) => first + withinDay(clock - first));
}

export interface Unwrapped {
  /** For each moment, the seconds since one midnight. */
  times: number[];
  /** The day that begins at that midnight, where the dates settle it. */
  day: number | null;
}

/** Puts a file's moments on one line of time, across as many midnights as they pass. */
export function unwrap(moments: Moment[], recording?: Start): Unwrapped {
  const clocks = moments.map(({ seconds }) => seconds);
  const sequence = inSequence(clocks);
  const dates = moments.flatMap(({ date }) => (date ? [date] : []));
  if (dates.length === 0) {
    const isInOrder = !hasLongStep(sequence) || sequence[sequence.length - 1] - sequence[0] < DAY_SECONDS;
    return { times: isInOrder ? sequence : afterLongGap(clocks, recording?.seconds ?? null), day: null };
  }
  const { order, isSure } = settleOrder(dates, recording ? dayOf(recording) : null);
  const day = dates[0][order];
  // Some programs put the evening's date on every row.
  const isOneDate = dates.every((date) => date[order] === day) && !hasLongStep(sequence);
  let now = moments.find(({ date }) => date)?.seconds ?? 0;
  const dated = moments.map(({ date, seconds }) => {
    now = date ? (date[order] - day) * DAY_SECONDS + seconds : now + stepBetween(now, seconds);
    return now;
  });
  return { times: isOneDate ? sequence : dated, day: isSure ? day : null };
}
