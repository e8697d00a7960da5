import type { Span } from "@sleepgate/schemas";
import { isAsleepAt, type Timeline } from "../timeline.ts";

/** The AASM asks for this much undisturbed sleep before an arousal. */
export const STABLE_SECONDS = 10;
/** An arousal that wakes the sleeper may lie wholly in an epoch that is then scored as wake. */
const LEAD_SECONDS = 15;

/** An arousal, and the time before it in which sleep makes it count. */
export function withSleepBefore({ onset, duration }: Span): Span {
  return { onset: onset - LEAD_SECONDS, duration: duration + LEAD_SECONDS };
}

/** The last second of the sleep that an arousal at this time would end, or null if no stable sleep comes before it. */
export function sleepBefore(timeline: Timeline, onset: number): number | null {
  let last = Math.floor(onset) - 1;
  while (last >= onset - LEAD_SECONDS && !isAsleepAt(timeline, last)) last--;
  if (last < onset - LEAD_SECONDS) return null;
  for (let second = last - STABLE_SECONDS + 1; second < last; second++) if (!isAsleepAt(timeline, second)) return null;
  return last;
}
