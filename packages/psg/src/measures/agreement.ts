import type { EventAgreement, Span } from "@sleepgate/schemas";
import { roundOrNull } from "./statistics.ts";
import { endOfSpan, padded } from "./timeline.ts";

/**
 * Pairs our events with the lab's, one to one, where they overlap. Both lists are in order of time. Some devices mark
 * an event with no length, so each of the lab's is given the least that its kind can have, around its mark.
 */
export function compareEvents(found: Span[], scored: Span[], shortestSeconds: number): EventAgreement {
  let matchedCount = 0;
  let next = 0;
  for (const mark of scored) {
    const event = padded(mark, Math.max(0, shortestSeconds - mark.duration) / 2);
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
