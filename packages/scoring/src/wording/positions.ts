import type { BodyPosition } from "@sleepgate/schemas";
import { lookUp, spellingOf, whole } from "./spelling.ts";

export type PositionWord = BodyPosition | "unknown";

const FILLER =
  /body|posi[tcz]ion[e]?|^pos|change(to)?|side|lateral[e]?|korper|lage|seiten?|cote|decubit(us|o)|lato|lado/g;

const POSITION_WORDS: [PositionWord, RegExp][] = [
  ["supine", whole("supine|back", "rue?cken", "dos|dorsal", "supin[oa]|bocaarriba")],
  ["left", whole("left", "link[se]", "gauche", "izquierd[oa]", "sinistr[oa]")],
  ["right", whole("right", "recht[se]", "droite?", "derech[oa]", "destr[oa]")],
  ["prone", whole("prone", "bauch", "ventre|ventral", "pron[oa]|bocaabajo")],
  ["upright", whole("upright|sitting|standing", "aufrecht|sitzend", "debout|assis", "depie|sentado", "inpiedi|seduto")],
];
/** These are positions only beside the word. */
const WORDED_POSITIONS: [PositionWord, RegExp][] = [
  ["upright", whole("up")],
  ["prone", whole("front")],
  ["unknown", whole("unknown|undefined", "unbekannte?", "inconnue?", "desconocida", "sconosciuta")],
];

export function positionOf(text: string): PositionWord | null {
  const spelling = spellingOf(text);
  const name = spelling.replace(FILLER, "");
  return lookUp(POSITION_WORDS, name) ?? (name === spelling ? null : lookUp(WORDED_POSITIONS, name));
}
