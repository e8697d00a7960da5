export { applyScorer, learnedStagesOf } from "./apply.ts";
export { checkScorer, readScorer, type Scorer } from "./file.ts";
export { type Lesson, lessonOf } from "./lesson.ts";
export type { ModelledNight, ObservedNight } from "./night.ts";
export type { Shelve, Shelved } from "./shelf.ts";
