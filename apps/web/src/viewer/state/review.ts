import { computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import type { Start } from "@sleepgate/edf-core";
import { type Clock, clockOf } from "@sleepgate/report";
import {
  type EventFilter,
  epochGridOf,
  type Figures,
  familyOf,
  figuresOf,
  isSameEvent,
  type LandmarkKind,
  type Mark,
  marksOf,
  type Night,
} from "@sleepgate/review";
import type { ScoredEventType } from "@sleepgate/schemas";
import type { Reader } from "../reader.ts";
import { Corrections } from "./corrections.ts";
import { Cursor } from "./cursor.ts";
import { Display } from "./display.ts";
import { Feed } from "./feed.ts";
import { Landmarks } from "./landmarks.ts";
import { storageKeysOf } from "./stored.ts";

/** All that the viewer knows of one night. The views read it, and the actions change it. */
export interface Review {
  night: Night;
  start: Start;
  clock: Clock;
  corrections: Corrections;
  cursor: Cursor;
  display: Display;
  feed: Feed;
  landmarks: Landmarks;
  marks: ReadonlySignal<Mark[]>;
  /** The cursor's event, unless it has been deleted. */
  chosenMark: ReadonlySignal<Mark | undefined>;
  figures: ReadonlySignal<Figures>;
  /** Which events the keys visit. */
  eventFilter: Signal<EventFilter | LandmarkKind>;
  /** A new breathing event has the type that was last given to one. */
  breathingType: Signal<ScoredEventType>;
  /** What the last action did, for the eye and for screen readers. */
  status: Signal<string>;
  /** The time and the value under the pointer. */
  readout: Signal<string>;
  dialog: Signal<"keys" | "saved" | null>;
  /** The name of the files that were last saved, less their extension. */
  savedName: Signal<string>;
}

export interface ReviewProps {
  review: Review;
}

/** `reader` must hold the night's recording already. */
export async function openReview(night: Night, reader: Reader): Promise<Review> {
  const { recording, channels } = night.result;
  const { durationSeconds, segments, analysed } = recording;
  const survey = await reader.survey(channels, segments);
  const keys = storageKeysOf(night.id);
  const corrections = new Corrections(night);
  const grid = epochGridOf(corrections.sources.lab.stages, durationSeconds);
  const cursor = new Cursor(grid, { durationSeconds, firstSeconds: analysed.onset }, keys.place);
  const display = new Display(survey);
  const marks = computed(() => marksOf(corrections.scoring.value, night));
  const hasBreathingEvents = marks.value.some(({ event }) => familyOf(event.type) === "breathing");
  const editCount = corrections.count.value;
  return {
    night,
    start: survey.start,
    clock: clockOf(recording),
    corrections,
    cursor,
    display,
    feed: new Feed(reader, segments, cursor, display),
    landmarks: new Landmarks(night.result, reader),
    marks,
    chosenMark: computed(() => {
      const chosen = cursor.event.value;
      return chosen ? marks.value.find(({ event }) => isSameEvent(event, chosen)) : undefined;
    }),
    figures: computed(() => figuresOf(corrections.scoring.value, night.result)),
    eventFilter: signal(hasBreathingEvents ? "breathing" : "all"),
    breathingType: signal("obstructive-apnea"),
    status: signal(editCount > 0 ? "Your earlier corrections were restored." : "Press ? for the keys."),
    readout: signal(""),
    dialog: signal(null),
    savedName: signal(""),
  };
}
