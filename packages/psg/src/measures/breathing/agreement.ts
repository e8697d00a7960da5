import type { EventAgreement, Span } from "@sleepgate/schemas";
import { roundOrNull } from "../statistics.ts";
import { endOfSpan } from "../timeline.ts";
import { SHORTEST_EVENT_SECONDS } from "./reduction.ts";

/** Some devices mark an event with no length. It is given the least that an event can have, around its mark. */
function widened({ onset, duration }: Span): Span {
  const missing = Math.max(0, SHORTEST_EVENT_SECONDS - duration);
  return { onset: onset - missing / 2, duration: duration + missing };
}

/** Pairs our events with the lab's, one to one, where they overlap. Both lists are in order of time. */
export function compareEvents(found: Span[], scored: Span[]): EventAgreement {
  let matchedCount = 0;
  let next = 0;
  for (const event of scored.map(widened)) {
    while (next < found.length && endOfSpan(found[next]) <= event.onset) next++;
    if (next < found.length && found[next].onset < endOfSpan(event)) {
      matchedCount++;
      next++;
    }
  }
  return {
    scoredCount: scored.length,
    foundCount: found.length,
    matchedCount,
    sensitivity: roundOrNull(matchedCount / scored.length, 4),
    precision: roundOrNull(matchedCount / found.length, 4),
    f1: roundOrNull((2 * matchedCount) / (scored.length + found.length), 4),
  };
}
