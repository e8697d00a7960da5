import type { Desaturation, Span } from "@sleepgate/schemas";
import { indexByTime } from "../nearby.ts";
import { best } from "../statistics.ts";
import { endOfSpan } from "../timeline.ts";

/** From an event's end to the nadir that it causes at the finger. */
export const LAG_SECONDS = { usual: 20, longest: 60 };
/** The NSRR's cohorts link an arousal that begins within 5 s of an event's end. That end is known to half a breath. */
const AROUSAL_LAG_SECONDS = 5 + 2;

export interface Explanation {
  /** The deepest desaturation that each apnea or reduction explains, in points. */
  drops: Map<Span, number>;
  /** The desaturations with no apnea or reduction of their own. */
  unexplained: Desaturation[];
}

/** Gives each desaturation one cause. An apnea comes first, and so does an event that has explained none yet. */
export function explainDesaturations(apneas: Span[], shallow: Span[], desaturations: Desaturation[]): Explanation {
  const drops = new Map<Span, number>();
  const unexplained: Desaturation[] = [];
  const eventsNear = indexByTime([...apneas, ...shallow]);
  const apneaSet = new Set(apneas);
  for (const desaturation of desaturations) {
    const nadir = endOfSpan(desaturation);
    const fitting = eventsNear(nadir).filter(
      (event) => nadir > event.onset && nadir - endOfSpan(event) <= LAG_SECONDS.longest,
    );
    const unclaimed = fitting.filter((event) => !drops.has(event) && nadir >= endOfSpan(event));
    const isClaimed = (event: Span | undefined): boolean => !!event && drops.has(event);
    const fit = (event: Span): number => {
      const miss = Math.abs(nadir - endOfSpan(event) - LAG_SECONDS.usual);
      return apneaSet.has(event) ? LAG_SECONDS.usual / 2 - miss : -miss;
    };
    const likeliest = best(fitting, fit);
    const cause = (isClaimed(likeliest) && best(unclaimed, fit)) || likeliest;
    if (!cause || isClaimed(cause)) unexplained.push(desaturation);
    if (cause) drops.set(cause, Math.max(drops.get(cause) ?? 0, desaturation.drop));
  }
  return { drops, unexplained };
}

/** Finds which of some events an arousal ends: of those that it fits, the one whose end is nearest. */
export function eventsEndedBy<Item extends Span>(events: Item[]): (arousal: Span) => Item | undefined {
  const eventsNear = indexByTime(events);
  return ({ onset }) => {
    const fitting = eventsNear(onset).filter(
      (event) => onset >= event.onset + event.duration / 2 && onset <= endOfSpan(event) + AROUSAL_LAG_SECONDS,
    );
    return best(fitting, (event) => -Math.abs(onset - endOfSpan(event)));
  };
}
