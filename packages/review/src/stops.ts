// The places that the keys for "next event", "next disagreement" and "next uncertain epoch" go to.
import { endOf } from "@sleepgate/report";
import type { ScoredEvent, StageRun, Staging } from "@sleepgate/schemas";
import { type EpochGrid, stageOfEpoch } from "./epochs.ts";
import { type EventFamily, familyOf } from "./event-types.ts";
import { compareEvents, type Mark } from "./marks.ts";

export type Direction = 1 | -1;

/** `disputed` is a breathing event that the lab marked or Sleepgate found, but not both. Learned events come before the rule's. */
export type EventFilter = EventFamily | "all" | "disputed";

/** Below this, the model gives the other four stages together nearly as much as its choice. */
export const UNCERTAIN_BELOW = 0.6;

function overlapsAny({ event }: Mark, others: Mark[]): boolean {
  return others.some(
    ({ event: other }) =>
      other.onset < endOf(event) && event.onset < endOf(other) && familyOf(other.type) === familyOf(event.type),
  );
}

const isLearned = ({ sources }: Mark): boolean => sources.includes("learned");

/** Each event once: where the scoring holds it, other opinions of it are passed over, as is the rule's of a learned one. */
export function eventStops(marks: Mark[], filter: EventFilter): Mark[] {
  if (filter === "disputed") {
    const breathing = marks.filter(({ event }) => familyOf(event.type) === "breathing");
    const byLab = breathing.filter(({ sources }) => sources.includes("lab"));
    const rival = breathing.some(isLearned) ? "learned" : "sleepgate";
    const found = breathing.filter(({ sources }) => sources.includes(rival));
    const alone = [
      ...byLab.filter((mark) => !overlapsAny(mark, found)),
      ...found.filter((mark) => !overlapsAny(mark, byLab)),
    ];
    return alone.sort((a, b) => compareEvents(a.event, b.event));
  }
  const chosen = marks.filter(({ event }) => filter === "all" || familyOf(event.type) === filter);
  const scored = chosen.filter(({ isScored }) => isScored);
  const learned = chosen.filter(isLearned);
  const isSecondOpinion = (mark: Mark): boolean =>
    overlapsAny(mark, scored) || (mark.sources[0] === "sleepgate" && overlapsAny(mark, learned));
  return chosen.filter((mark) => mark.isScored || !isSecondOpinion(mark));
}

/** The stop after or before an event, or else a time. */
export function neighbourOf(stops: Mark[], from: ScoredEvent | number, direction: Direction): Mark | undefined {
  const isBefore = ({ event }: Mark): boolean =>
    typeof from === "number" ? event.onset < from : compareEvents(event, from) < 0;
  const isAfter = ({ event }: Mark): boolean =>
    typeof from === "number" ? event.onset >= from : compareEvents(event, from) > 0;
  return direction === 1 ? stops.find(isAfter) : stops.findLast(isBefore);
}

/** The epochs that both the lab and the model staged, and differently. */
export function disagreeingEpochs({ stages }: Staging, labStages: StageRun[], grid: EpochGrid): number[] {
  return [...stages.keys()].filter((epoch) => {
    const byLab = stageOfEpoch(labStages, grid, epoch);
    return epoch < grid.count && byLab && stages[epoch] && byLab !== stages[epoch];
  });
}

export function uncertainEpochs({ probabilities }: Staging): number[] {
  return probabilities.flatMap((shares, epoch) => (shares && Math.max(...shares) < UNCERTAIN_BELOW ? [epoch] : []));
}
