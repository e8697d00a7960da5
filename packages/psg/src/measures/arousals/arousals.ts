import type { Arousal, Arousals, Span } from "@sleepgate/schemas";
import { compareEvents } from "../agreement.ts";
import { eventsEndedBy } from "../breathing/causes.ts";
import { tiesTo } from "../legs/legs.ts";
import { round } from "../statistics.ts";
import { countedSecond } from "../timeline.ts";
import { SHORTEST_AROUSAL_SECONDS, type Shifts } from "./shifts.ts";
import { withSleepBefore } from "./stable-sleep.ts";

/** What else is known of the night. A list is null where that kind was not scored. */
export interface ArousalContext {
  breathingEvents: Span[] | null;
  legMovements: Span[] | null;
  /** The lab's arousals. */
  marked: Span[];
}

/** Links each arousal to the event that it ends. A breathing event comes before a leg movement. */
export function measureArousals({ events, basis, eegs, chin }: Shifts, context: ArousalContext): Arousals {
  const { breathingEvents, legMovements, marked } = context;
  const breathingEventOf = eventsEndedBy(breathingEvents ?? []);
  const legMovementOf = tiesTo(legMovements ?? []);
  const linked = events.map((arousal): Arousal => {
    const breathingEvent = breathingEventOf(arousal);
    if (breathingEvent) return { ...arousal, cause: "breathing", causeOnset: breathingEvent.onset };
    // A movement well into an arousal follows from it.
    const movement = legMovementOf({ onset: arousal.onset, duration: SHORTEST_AROUSAL_SECONDS });
    return { ...arousal, cause: movement ? "leg-movement" : null, causeOnset: movement?.onset ?? null };
  });
  const perHourWith = (wanted: Arousal["cause"]): number =>
    round(linked.filter(({ cause }) => cause === wanted).length / basis.hours);
  const comparable = marked.filter((mark) => countedSecond(basis, withSleepBefore(mark)) >= 0);
  return {
    channels: { eeg: eegs.map(({ label }) => label), chin: chin?.label ?? null },
    events: linked,
    hours: round(basis.hours, 4),
    eventsPerHour: round(events.length / basis.hours),
    withBreathingPerHour: breathingEvents && perHourWith("breathing"),
    withLegMovementPerHour: legMovements && perHourWith("leg-movement"),
    agreement: marked.length > 0 ? compareEvents(events, comparable, SHORTEST_AROUSAL_SECONDS) : null,
  };
}
