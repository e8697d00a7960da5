import { InputError } from "@sleepgate/edf-core";
import { BodyPosition, type PositionCodes } from "@sleepgate/schemas";

const NAMES: Record<BodyPosition, RegExp> = {
  supine: /^(supine?|sup|back|dos|r(ü|ue|u)cken(lage)?|supino)$/,
  left: /^(left|links|gauche|izquierda)$/,
  right: /^(right|rechts|droite?|derecha)$/,
  prone: /^(prone|front|stomach|bauch(lage)?|ventre|prono)$/,
  upright: /^(upright|up|sit(ting)?|stand(ing)?|aufrecht|debout)$/,
};

const CODE_FIRST = /(?<![\p{L}\d.])(?<code>-?\d{1,3})\s*[=:]\s*(?<name>\p{L}+)/gu;
const NAME_FIRST = /(?<name>\p{L}+)\s*[=:]\s*(?<code>-?\d{1,3})(?!\.?\d|\s*[=:])/gu;

function pairsIn(text: string, pattern: RegExp): [code: number, position: BodyPosition][] {
  return [...text.toLowerCase().matchAll(pattern)].flatMap(({ groups = {} }): [number, BodyPosition][] => {
    const position = BodyPosition.options.find((known) => NAMES[known].test(groups.name));
    return position ? [[Number(groups.code), position]] : [];
  });
}

const legendPairs = (text: string): [code: number, position: BodyPosition][] => [
  ...pairsIn(text, CODE_FIRST),
  ...pairsIn(text, NAME_FIRST),
];

/** The codes in a legend such as "0=supine 1=left" or "Back:2, Front:3". Null unless it names the supine one. */
export function legendIn(text: string): PositionCodes | null {
  const pairs = legendPairs(text);
  const codes = Object.fromEntries(pairs);
  const isConsistent = pairs.every(([code, position]) => codes[code] === position);
  return isConsistent && Object.values(codes).includes("supine") ? codes : null;
}

/**
 * Reads what a user typed for the meaning of a position channel's values.
 *
 * @example
 * parsePositionCodes("1=left,2=supine"); // { 1: "left", 2: "supine" }
 */
export function parsePositionCodes(text: string): PositionCodes {
  const codes = legendIn(text);
  const items = text.split(/[,;]/).filter((item) => item.trim());
  if (codes && items.every((item) => legendPairs(item).length > 0)) return codes;
  throw new InputError(
    "bad-position-codes",
    `"${text}" does not give each code one position, with supine among them. Write, for example, 0=right,1=left,2=supine,3=prone,4=upright.`,
  );
}
