import type { ScoredEvent, Scoring } from "@sleepgate/schemas";
import { learnedEventsOf } from "./learned.ts";
import type { Night, Source } from "./night.ts";

/** An event as it is drawn. One that several agree on to the instant is drawn once. */
export interface Mark {
  event: ScoredEvent;
  /** Whether the scoring that is being corrected holds it. If not, it is shown for comparison and counts nowhere. */
  isScored: boolean;
  /** Empty for an event that the scorer added or changed. */
  sources: Source[];
  /** The channel that Sleepgate found it on. */
  channel?: string;
}

/** The order in which events are visited. No two different events tie. */
export function compareEvents(a: ScoredEvent, b: ScoredEvent): number {
  return a.onset - b.onset || a.duration - b.duration || a.type.localeCompare(b.type);
}

/** The scoring's events, and every source's, in order of time. */
export function marksOf(scoring: Scoring, { result, lab }: Night): Mark[] {
  const marks = new Map<string, Mark>();
  function markOf({ type, onset, duration }: ScoredEvent): Mark {
    const key = `${type} ${onset} ${duration}`;
    const mark = marks.get(key) ?? { event: { type, onset, duration }, isScored: false, sources: [] };
    marks.set(key, mark);
    return mark;
  }
  function addFound(event: ScoredEvent, channel: string | undefined): void {
    const mark = markOf(event);
    mark.sources.push("sleepgate");
    mark.channel = channel;
  }

  for (const event of scoring.events) markOf(event).isScored = true;
  for (const event of lab?.events ?? []) markOf(event).sources = ["lab"];
  for (const event of learnedEventsOf(result)) markOf(event).sources.push("learned");
  const { breathing, oximetry, arousals, legMovements } = result;
  for (const event of [...(breathing?.events ?? []), ...(breathing?.arousalHypopneas ?? [])]) {
    const usual = event.type === "hypopnea" ? breathing?.channels.hypopnea : breathing?.channels.apnea;
    addFound(event, event.channel ?? usual ?? undefined);
  }
  for (const fall of oximetry?.desaturations ?? []) addFound({ ...fall, type: "desaturation" }, oximetry?.channel);
  for (const arousal of arousals?.events ?? []) addFound({ ...arousal, type: "arousal" }, undefined);
  for (const movement of legMovements?.events ?? []) addFound({ ...movement, type: "limb-movement" }, movement.channel);
  return [...marks.values()].sort((a, b) => compareEvents(a.event, b.event));
}
