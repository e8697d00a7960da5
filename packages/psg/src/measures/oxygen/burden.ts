import type { Oximetry, Span } from "@sleepgate/schemas";
import { indexByTime } from "../nearby.ts";
import { mean, round } from "../statistics.ts";
import { type Basis, countedSecond, endOfSpan } from "../timeline.ts";
import type { Oxygen } from "./desaturations.ts";

export interface BurdenEvents {
  of: Oximetry["hypoxicBurdenOf"];
  events: Span[];
}

/** Beside many desaturations, events that lead to only a few of them would give a burden near 0. */
const MANY_DESATURATIONS = { perHour: 5, leastExplainedShare: 1 / 3 };
const BASELINE_SECONDS = 100;
/** How far from an event's end the average response is searched for its nadir, and from there for its two peaks. */
const NADIR_SEARCH = { before: 10, after: 60 };
const PEAK_SEARCH_SECONDS = 60;

/** The seconds, from an event's end, of the peaks either side of the dip in the night's average response. */
function responseWindow(values: Float32Array, ends: number[]): [from: number, to: number] {
  const lags = (from: number, to: number): number[] => Array.from({ length: to - from + 1 }, (_, i) => from + i);
  const average = new Map(
    lags(-NADIR_SEARCH.before - PEAK_SEARCH_SECONDS, NADIR_SEARCH.after + PEAK_SEARCH_SECONDS).map((lag) => [
      lag,
      mean(ends.map((end) => values[end + lag]).filter(Number.isFinite)),
    ]),
  );
  const at = (lag: number): number => average.get(lag) ?? Number.NaN;
  const nadir = lags(-NADIR_SEARCH.before, NADIR_SEARCH.after).reduce((a, b) => (at(b) < at(a) || !at(a) ? b : a));
  const from = lags(nadir - PEAK_SEARCH_SECONDS, nadir).reduceRight((a, b) => (at(b) > at(a) ? b : a));
  const to = lags(nadir, nadir + PEAK_SEARCH_SECONDS).reduce((a, b) => (at(b) > at(a) ? b : a));
  return [from, to];
}

/** The area under each event's baseline, in %·min, after Azarbarzin and others (2019). No second is counted twice. */
function hypoxicArea(values: Float32Array, eventEnds: number[]): number {
  const ends = eventEnds.map(Math.round).sort((a, b) => a - b);
  const [from, to] = responseWindow(values, ends);
  let area = 0;
  let second = 0;
  for (const end of ends) {
    const baseline = Math.max(...values.subarray(Math.max(0, end - BASELINE_SECONDS), end + 1).filter(Number.isFinite));
    for (second = Math.max(second, end + from); second <= end + to; second++) {
      if (values[second] < baseline) area += baseline - values[second];
    }
  }
  return area / 60;
}

/** The burden of the first events that account for the night's desaturations, and else of the desaturations themselves. */
export function hypoxicBurden(
  { values, desaturations }: Oxygen,
  candidates: BurdenEvents[],
  basis: Basis,
): Pick<Oximetry, "hypoxicBurden" | "hypoxicBurdenOf"> {
  const counts = (event: Span): boolean => countedSecond(basis, event) >= 0;
  const falls = desaturations.filter(counts);
  function accountsForFalls({ events }: BurdenEvents): boolean {
    if (falls.length < MANY_DESATURATIONS.perHour * basis.hours) return true;
    const eventsNear = indexByTime(events.filter(counts));
    const explained = falls
      .map(endOfSpan)
      .filter((nadir) =>
        eventsNear(nadir).some((event) => nadir > event.onset && nadir - endOfSpan(event) <= NADIR_SEARCH.after),
      );
    return explained.length >= MANY_DESATURATIONS.leastExplainedShare * falls.length;
  }
  const { of, events } = candidates.find(accountsForFalls) ?? { of: "desaturations", events: falls };
  const area = hypoxicArea(values, events.filter(counts).map(endOfSpan));
  return { hypoxicBurden: round(area / basis.hours), hypoxicBurdenOf: of };
}
