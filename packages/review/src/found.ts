import type { Result, ScoredEvent, Span } from "@sleepgate/schemas";

/** The kinds of Sleepgate's events that join a scoring only when the scorer asks, since they are the least tested. */
export const ADOPTABLE_TYPES = ["arousal", "limb-movement"] as const;
export type AdoptableType = (typeof ADOPTABLE_TYPES)[number];

export const isAdoptable = (type: string): type is AdoptableType => ADOPTABLE_TYPES.some((known) => known === type);

/** Sleepgate's arousals or leg movements, as a scoring would hold them. */
export function foundEventsOf({ arousals, legMovements }: Result, type: AdoptableType): ScoredEvent[] {
  const spans: Span[] = (type === "arousal" ? arousals : legMovements)?.events ?? [];
  return spans.map(({ onset, duration }) => ({ type, onset, duration }));
}
