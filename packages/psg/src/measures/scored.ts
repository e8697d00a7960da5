import { type Rules, type ScoredEvent, type ScoredEvents, type Span, severityOf } from "@sleepgate/schemas";
import { withSleepBefore } from "./arousals/stable-sleep.ts";
import { periodicAmong } from "./legs/series.ts";
import { marksOf } from "./marks.ts";
import { round } from "./statistics.ts";
import { basisOf, endOfSpan, perHour, type Timeline } from "./timeline.ts";

/** The lab's own indices. Null when none of its events lies in the analysed time. */
export function measureScoredEvents(all: ScoredEvent[], timeline: Timeline, rules: Rules): ScoredEvents | null {
  const { analysed } = timeline;
  const events = all.filter((event) => endOfSpan(event) >= analysed.onset && event.onset < endOfSpan(analysed));
  const basis = basisOf(timeline, () => true);
  if (!basis || events.length === 0) return null;
  const { breathing, arousals, legMovements } = marksOf(all);
  const index = (marked: Span[]): number | null => (marked.length > 0 ? perHour(basis, marked) : null);
  const eventsPerHour = index(breathing);
  return {
    events,
    perHourOf: basis.perHourOf,
    hours: round(basis.hours, 4),
    eventsPerHour,
    arousalsPerHour: index(arousals.map(withSleepBefore)),
    severity: eventsPerHour === null ? null : severityOf(eventsPerHour, rules),
    rules,
    legMovementsPerHour: index(legMovements),
    periodicLegMovementsPerHour: legMovements.length > 0 ? perHour(basis, periodicAmong(legMovements)) : null,
  };
}
