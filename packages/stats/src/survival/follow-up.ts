import { checkColumn, checkLabels, type Numbers } from "../arguments.ts";

/** How long each row was followed, and how that ended: 1 for the event, and 0 for censoring. */
export interface FollowUp {
  times: Numbers;
  events: Numbers;
}

/** Who was at risk at each event. A row that was censored at an event's time still was. */
export interface RiskSets {
  /** The rows from the last to leave to the first. Among equal times, the censored come first. */
  order: Int32Array;
  /** For each time with an event, from the latest: all before `end` in `order` are at risk, and those from `start` had it. */
  ties: { start: number; end: number }[];
}

/** Sorts the rows once, so that a single pass over them adds up every risk set. */
export function riskSetsOf({ times, events }: FollowUp): RiskSets {
  checkColumn("times", times);
  checkLabels("events", events, times.length);
  const order = new Int32Array(times.length);
  const compare = (a: number, b: number): number => times[b] - times[a] || events[a] - events[b];
  let isSorted = true;
  for (let row = 1; row < order.length; row++) {
    order[row] = row;
    isSorted &&= compare(row - 1, row) <= 0;
  }
  if (!isSorted) order.sort(compare);
  const ties: RiskSets["ties"] = [];
  for (let at = 0; at < order.length; at++) {
    const row = order[at];
    if (!events[row]) continue;
    const last = ties.at(-1);
    if (last && times[order[last.start]] === times[row]) last.end = at + 1;
    else ties.push({ start: at, end: at + 1 });
  }
  return { order, ties };
}
