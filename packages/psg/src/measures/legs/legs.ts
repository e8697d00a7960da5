import type { LegMovements, Span } from "@sleepgate/schemas";
import { compareEvents } from "../agreement.ts";
import { indexByTime } from "../nearby.ts";
import { round } from "../statistics.ts";
import { basisOf, countedSecond, endOfSpan, enoughSeconds, perHour, type Timeline } from "../timeline.ts";
import type { Leg } from "./leg.ts";
import { joinLegs, MOVEMENT_SECONDS, periodicAmong } from "./series.ts";

/** The AASM ties a movement to an arousal or a breathing event when less than this lies between them. */
const TIE_SECONDS = 0.5;

/** What else is known of the night. A list is null where that kind was not scored. */
export interface LegContext {
  timeline: Timeline;
  breathingEvents: Span[] | null;
  arousals: Span[] | null;
  /** The lab's movements. */
  marked: Span[];
}

/** Finds which of some events another is tied to. */
export function tiesTo<Item extends Span>(events: Item[]): (event: Span) => Item | undefined {
  const eventsNear = indexByTime(events);
  return (event) =>
    eventsNear(event.onset).find(
      (other) => other.onset - endOfSpan(event) < TIE_SECONDS && event.onset - endOfSpan(other) < TIE_SECONDS,
    );
}

/** Null when no leg gives a signal for long enough. */
export function measureLegs(
  legs: Leg[],
  { timeline, breathingEvents, arousals, marked }: LegContext,
): LegMovements | null {
  const basis = basisOf(timeline, (second) => legs.some(({ valid }) => valid[second]), enoughSeconds(timeline));
  if (!basis) return null;
  const counts = (event: Span): boolean => countedSecond(basis, event) >= 0;
  const breathingEventOf = tiesTo(breathingEvents ?? []);
  const arousalOf = tiesTo(arousals ?? []);
  const { tied = [], free = [] } = Object.groupBy(joinLegs(legs.flatMap(({ movements }) => movements)), (movement) =>
    breathingEventOf(movement) ? "tied" : "free",
  );
  const periodic = periodicAmong(free);
  const periodicSet = new Set(periodic);
  // Some labs mark the movements that end a breathing event too, and those are no miss of ours.
  const comparable = marked.filter((mark) => counts(mark) && !breathingEventOf(mark));
  return {
    channels: legs.map(({ label }) => label),
    events: free.map((movement) => ({ ...movement, periodic: periodicSet.has(movement), counted: counts(movement) })),
    perHourOf: basis.perHourOf,
    hours: round(basis.hours, 4),
    eventsPerHour: perHour(basis, free),
    periodicPerHour: perHour(basis, periodic),
    periodicWithArousalPerHour: arousals && perHour(basis, periodic.filter(arousalOf)),
    withBreathingPerHour: breathingEvents && perHour(basis, tied),
    agreement: marked.length > 0 ? compareEvents(free.filter(counts), comparable, MOVEMENT_SECONDS.least) : null,
  };
}
