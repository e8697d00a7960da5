import { tracesOf } from "@sleepgate/psg";
import { AROUSALS } from "./events/arousals.ts";
import { BREATHING } from "./events/breathing.ts";
import { type EventLesson, eventLessonOf } from "./events/lesson.ts";
import type { Personal } from "./folds.ts";
import type { ObservedNight } from "./night.ts";
import type { Shelve } from "./shelf.ts";
import { type StagingLesson, stagingLessonOf } from "./stages/lesson.ts";

/** What one night teaches. A part is null where the lab did not score it, or the night lacks its signals. */
export interface Lesson extends Personal {
  staging: StagingLesson | null;
  breathing: EventLesson | null;
  arousals: EventLesson | null;
}

export function lessonOf(night: ObservedNight, person: number, shelve: Shelve): Lesson {
  const traces = night.workings && tracesOf(night.workings);
  const [breathing, arousals] = [BREATHING, AROUSALS].map((kind) =>
    traces ? eventLessonOf(night, { kind, traces, person, shelve }) : null,
  );
  return { person, staging: stagingLessonOf(night, person, shelve), breathing, arousals };
}
