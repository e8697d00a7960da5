import { BreathingEventType, type ScoredEvent, type ScoredEvents, severityOf } from "@sleepgate/schemas";
import { round } from "../statistics.ts";
import { basisOf, countedSecond, endOfSpan, type Timeline } from "../timeline.ts";

const BREATHING_TYPES = new Set<string>(BreathingEventType.options);
export const isBreathingEvent = ({ type }: ScoredEvent): boolean => BREATHING_TYPES.has(type);

/** An arousal that wakes the sleeper may lie wholly in an epoch that is then scored as wake. */
const AROUSAL_LEAD_SECONDS = 15;

/** One event that was marked on several channels counts once. They come back in order of time. */
export function distinct(events: ScoredEvent[]): ScoredEvent[] {
  let end = Number.NEGATIVE_INFINITY;
  return events
    .toSorted((a, b) => a.onset - b.onset)
    .filter((event) => {
      const isNew = event.onset + event.duration / 2 > end;
      end = Math.max(end, endOfSpan(event));
      return isNew;
    });
}

/** The lab's own indices. Null when none of its events lies in the analysed time. */
export function measureScoredEvents(all: ScoredEvent[], timeline: Timeline): ScoredEvents | null {
  const { analysed } = timeline;
  const events = all.filter((event) => endOfSpan(event) >= analysed.onset && event.onset < endOfSpan(analysed));
  const basis = basisOf(timeline, () => true);
  if (!basis || events.length === 0) return null;
  const index = (chosen: ScoredEvent[], lead: number): number | null => {
    const counted = distinct(chosen).filter(
      ({ onset, duration }) => countedSecond(basis, { onset: onset - lead, duration: duration + lead }) >= 0,
    );
    return chosen.length > 0 ? round(counted.length / basis.hours) : null;
  };
  const eventsPerHour = index(all.filter(isBreathingEvent), 0);
  const arousals = all.filter(({ type }) => type === "arousal");
  return {
    events,
    perHourOf: basis.perHourOf,
    hours: round(basis.hours, 4),
    eventsPerHour,
    arousalsPerHour: index(arousals, AROUSAL_LEAD_SECONDS),
    severity: eventsPerHour === null ? null : severityOf(eventsPerHour),
  };
}
