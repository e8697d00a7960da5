import type { Span } from "@sleepgate/schemas";

/** Longer than the longest breathing event, together with the time that its desaturation can take. */
const SLOT_SECONDS = 240;

/** Finds the spans that start in the few minutes around a time, without going through the whole night's. */
export function indexByTime<Item extends Span>(spans: Item[]): (seconds: number) => Item[] {
  const slotOf = (seconds: number): number => Math.floor(seconds / SLOT_SECONDS);
  const slots = Map.groupBy(spans, ({ onset }) => slotOf(onset));
  return (seconds) => [-1, 0, 1].flatMap((step) => slots.get(slotOf(seconds) + step) ?? []);
}
