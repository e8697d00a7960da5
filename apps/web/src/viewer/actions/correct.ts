// Changing the scoring. Each action says in the status line what it did, or why it did not.
import { batch } from "@preact/signals";
import { endOf } from "@sleepgate/report";
import { capitalized } from "@sleepgate/report/format";
import {
  type AdoptableType,
  type Direction,
  type Edit,
  epochAt,
  epochSpan,
  familyOf,
  foundEventsOf,
  isAdoptable,
  isSameEvent,
} from "@sleepgate/review";
import { type ScoredEvent, ScoredEventType, type Stage } from "@sleepgate/schemas";
import { newEventType } from "../lanes.ts";
import type { Review } from "../state/review.ts";
import { ADOPTABLE_NAMES, describeEvent, WHOSE } from "../wording.ts";

/** The shortest apnea or hypopnea, by the AASM's rules. */
const NEW_EVENT_SECONDS = 10;
export const SHORTEST_EVENT_SECONDS = 0.1;

export const toMilliseconds = (seconds: number): number => Math.round(seconds * 1000) / 1000;

function describeEdit(review: Review, edit: Edit): string {
  if (edit.kind === "stage") {
    return `Epoch ${epochAt(review.cursor.grid, edit.span.onset) + 1} set to ${edit.stage ?? "unscored"}`;
  }
  if (edit.kind === "take") return `${capitalized(WHOSE[edit.source])} ${edit.part} taken`;
  if (edit.kind === "adopt")
    return `${capitalized(WHOSE[edit.source ?? "sleepgate"])} ${ADOPTABLE_NAMES[edit.type]} taken`;
  if (edit.after) return `${edit.before ? "Changed to" : "Added"}: ${describeEvent(review, edit.after)}`;
  return `Deleted: ${edit.before && describeEvent(review, edit.before)}`;
}

export function correct(review: Review, edit: Edit): void {
  batch(() => {
    review.corrections.apply(edit);
    if (edit.kind === "event") review.cursor.event.value = edit.after ?? edit.before;
    review.status.value = `${describeEdit(review, edit)}.`;
  });
}

export function setStage(review: Review, stage: Stage | null): void {
  const { cursor, display, night, status } = review;
  const epoch = cursor.epoch.value;
  const span = epochSpan(cursor.grid, epoch);
  const isRecorded = night.result.recording.segments.some(
    (part) => part.onset < endOf(span) && span.onset < endOf(part),
  );
  if (stage && !isRecorded) {
    status.value = `Epoch ${epoch + 1} lies in a gap in the recording, so it cannot be staged.`;
    return;
  }
  batch(() => {
    correct(review, { kind: "stage", span, stage });
    if (display.settings.advances) cursor.goToEpoch(epoch + 1);
  });
}

/** Puts Sleepgate's arousals or leg movements in the place of the scoring's. */
export function adopt(review: Review, type: AdoptableType): void {
  correct(review, { kind: "adopt", type, events: foundEventsOf(review.night.result, type) });
}

export function adoptLearnedArousals(review: Review): void {
  const events = review.night.result.learned?.arousals?.events ?? [];
  correct(review, { kind: "adopt", type: "arousal", events, source: "learned" });
}

/** To change one of Sleepgate's arousals or leg movements, where the scoring has none yet, is to begin from them all. */
function adoptChosen(review: Review): void {
  const { chosenMark, corrections } = review;
  if (!chosenMark.value) return;
  const { sources, event } = chosenMark.value;
  if (!isAdoptable(event.type) || corrections.scoring.value.events.some(({ type }) => type === event.type)) return;
  if (sources.includes("learned")) adoptLearnedArousals(review);
  else if (sources.includes("sleepgate")) adopt(review, event.type);
}

/** The chosen event, if the scoring holds it. */
function editableEvent(review: Review): ScoredEvent | null {
  adoptChosen(review);
  const { chosenMark, status } = review;
  const mark = chosenMark.value;
  if (mark?.isScored) return mark.event;
  status.value = mark
    ? "This event is not in your scoring. Press A to add it."
    : "Choose an event first: E goes to the next.";
  return null;
}

/** Adds the chosen event of the lab's or of Sleepgate's to the scoring, or else a new one in the current epoch. */
export function addEvent(review: Review): void {
  const { chosenMark, cursor, display, breathingType, night } = review;
  if (chosenMark.value && !chosenMark.value.isScored) {
    correct(review, { kind: "event", before: null, after: chosenMark.value.event });
    return;
  }
  const view = cursor.view.value;
  const epoch = epochSpan(cursor.grid, cursor.epoch.value);
  const first = Math.max(0, view.onset, epoch.onset);
  const last = Math.min(endOf(view), endOf(epoch), night.result.recording.durationSeconds);
  const duration = toMilliseconds(Math.min(NEW_EVENT_SECONDS, last - first));
  const type = newEventType(display.chosen.value, breathingType.value);
  correct(review, {
    kind: "event",
    before: null,
    after: { type, onset: toMilliseconds((first + last - duration) / 2), duration },
  });
}

export function deleteEvent(review: Review): void {
  const before = editableEvent(review);
  if (before) correct(review, { kind: "event", before, after: null });
}

/** False if there is no event to change, or the change would take it out of the recording. */
export function changeEvent(review: Review, change: Partial<ScoredEvent>): boolean {
  const before = editableEvent(review);
  if (!before) return false;
  const after = { ...before };
  after.type = change.type ?? before.type;
  if (change.onset !== undefined) after.onset = toMilliseconds(change.onset);
  if (change.duration !== undefined) after.duration = toMilliseconds(change.duration);
  const { durationSeconds } = review.night.result.recording;
  // A lab's event may be an instant, or overhang the recording, and can still be retyped.
  const isValid =
    after.duration >= Math.min(SHORTEST_EVENT_SECONDS, before.duration) &&
    after.onset >= Math.min(0, before.onset) &&
    endOf(after) <= Math.max(durationSeconds, endOf(before));
  if (!isValid)
    review.status.value = `An event must lie within the recording, and last at least ${SHORTEST_EVENT_SECONDS} s.`;
  else if (!isSameEvent(before, after)) correct(review, { kind: "event", before, after });
  if (change.type && familyOf(change.type) === "breathing") review.breathingType.value = change.type;
  return isValid;
}

export function moveEventEdge(review: Review, edge: "start" | "end", seconds: number): void {
  const event = editableEvent(review);
  if (!event) return;
  const { onset, duration } = event;
  changeEvent(
    review,
    edge === "end" ? { duration: duration + seconds } : { onset: onset + seconds, duration: duration - seconds },
  );
}

export function cycleEventType(review: Review, direction: Direction): void {
  const event = editableEvent(review);
  const types = ScoredEventType.options;
  if (event) changeEvent(review, { type: types.at((types.indexOf(event.type) + direction) % types.length) });
}

/** Undoes (−1) or redoes (1) an edit, and shows the place where it was made. */
export function stepHistory(review: Review, direction: Direction): void {
  const { corrections, cursor, status } = review;
  batch(() => {
    const edit = direction === 1 ? corrections.redo() : corrections.undo();
    if (!edit) {
      status.value = `There is nothing to ${direction === 1 ? "redo" : "undo"}.`;
      return;
    }
    if (edit.kind === "stage") cursor.goToEpoch(epochAt(cursor.grid, edit.span.onset));
    if (edit.kind === "event") {
      const event = direction === 1 ? (edit.after ?? edit.before) : (edit.before ?? edit.after);
      if (event) cursor.goToEvent(event);
    }
    status.value = `${direction === 1 ? "Redone" : "Undone"}. ${describeEdit(review, edit)}.`;
  });
}
