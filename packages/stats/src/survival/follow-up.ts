import { checkColumn, checkLabels, type Numbers } from "../arguments.ts";
import { rowsByValue } from "../groups.ts";
import { pick, tabulate } from "../summaries.ts";

/** How long each row was followed, and how that ended: 1 for the event, and 0 for censoring. */
export interface FollowUp {
  times: Numbers;
  events: Numbers;
  /** 1 where it ended with another event that rules this one out, such as death. Hazards count that as censoring. */
  competing?: Numbers;
  /** Rows that share a number, such as a site's, are compared only with each other by Cox's fit and by Harrell's C. */
  strata?: Numbers;
}

/** The follow-up of the given rows. */
export function followUpAt({ times, events, competing, strata }: FollowUp, rows: Numbers): FollowUp {
  return {
    times: pick(times, rows),
    events: pick(events, rows),
    ...(competing && { competing: pick(competing, rows) }),
    ...(strata && { strata: pick(strata, rows) }),
  };
}

/** The rows of each stratum, and their own follow-up. */
export function strataOf({ times, events }: FollowUp, strata: Numbers): { rows: number[]; followUp: FollowUp }[] {
  checkColumn("events", events, times.length);
  checkColumn("strata", strata, times.length);
  return rowsByValue(strata).map((rows) => ({ rows, followUp: followUpAt({ times, events }, rows) }));
}

/** The follow-up to the first of the event and the competing one. */
export function anyEnding({ times, events, competing }: FollowUp): FollowUp {
  if (!competing) return { times, events };
  checkLabels("events", events, times.length);
  checkLabels("competing", competing, times.length);
  const endings = tabulate(times.length, (row) => events[row] + competing[row]);
  if (endings.includes(2)) {
    throw new RangeError(
      `events and competing both have 1 at index ${endings.indexOf(2)}. Keep the one that came first.`,
    );
  }
  return { times, events: endings };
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
