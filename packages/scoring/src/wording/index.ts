// What a label means, in five languages. The API client uses this too, so it imports nothing but types.
import { eventOf, isSpindle, lightsOf } from "./events.ts";
import { isHarmless } from "./harmless.ts";
import { positionOf } from "./positions.ts";
import { spellingOf } from "./spelling.ts";
import { isWordedAsStage, stageOf } from "./stages.ts";

export { durationIn } from "./details.ts";
export { eventOf, isSpindle, lightsOf } from "./events.ts";
export { type PositionWord, positionOf } from "./positions.ts";
export { spellingOf } from "./spelling.ts";
export { isScored, isWordedAsStage, type StageWord, stageOf } from "./stages.ts";

/** The row by which the viewer marks a scoring as whole, so that nothing is added to it from elsewhere. */
export const isCompleteNote = (text: string): boolean => spellingOf(text) === "completescoring";

/**
 * All that an analysis takes from an annotation's text, or null if it takes nothing. Texts with the same meaning are
 * interchangeable.
 *
 * @example
 * meaningOf("Arousal, woke and asked the time") === meaningOf("Micro-éveil"); // true
 */
export function meaningOf(text: string): string | null {
  const stage = stageOf(text);
  if (stage) return `${isWordedAsStage(text) ? "stage" : "bare"} ${stage}`;
  if (isCompleteNote(text)) return "complete";
  const lights = lightsOf(text);
  if (lights) return `lights ${lights}`;
  if (isSpindle(text)) return "spindle";
  return eventOf(text) ?? positionOf(text) ?? (isHarmless(text) ? "harmless" : null);
}
