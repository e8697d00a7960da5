// The lab's events, sorted by kind and each taken once.
import { BreathingEventType, type ScoredEvent, type Span } from "@sleepgate/schemas";
import { joinLegs, MOVEMENT_SECONDS } from "./legs/series.ts";
import { byOnset, endOfSpan } from "./timeline.ts";

/** Each list is in order of time, and empty where the lab did not score that kind. */
export interface Marks {
  /** Apneas and hypopneas. */
  breathing: Span[];
  reras: Span[];
  arousals: Span[];
  legMovements: Span[];
  desaturations: Span[];
  spindles: Span[];
}

/** Two legs' movements may have been joined into one mark. A longer one stands for a whole series. */
const LONGEST_LEG_MARK_SECONDS = MOVEMENT_SECONDS.most + 5;

/** One event that was marked on several channels counts once. */
function distinct(events: Span[]): Span[] {
  let end = Number.NEGATIVE_INFINITY;
  return events.toSorted(byOnset).filter((event) => {
    const isNew = event.onset + event.duration / 2 > end;
    end = Math.max(end, endOfSpan(event));
    return isNew;
  });
}

export function marksOf(events: ScoredEvent[], spindles: Span[] = []): Marks {
  const ofType = (...types: ScoredEvent["type"][]): Span[] => events.filter(({ type }) => types.includes(type));
  return {
    breathing: distinct(ofType(...BreathingEventType.options)),
    reras: distinct(ofType("rera")),
    arousals: distinct(ofType("arousal")),
    legMovements: joinLegs(ofType("limb-movement").filter(({ duration }) => duration <= LONGEST_LEG_MARK_SECONDS)),
    desaturations: distinct(ofType("desaturation")),
    spindles: distinct(spindles),
  };
}
