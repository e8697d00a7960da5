// What a table may call a night.
import { foldersOf } from "@sleepgate/scoring";
import { stemOf } from "../names.ts";

/** A night, as far as a table can know it. */
export interface NamedNight {
  /** The name of its results folder. */
  id: string;
  /** The path of its recording, or of the first if it has several. */
  path: string;
}

/** How a value names a night, from the least exact to the most. */
export const EXACTNESS = { number: 1, part: 2, whole: 3 } as const;
export type Exactness = (typeof EXACTNESS)[keyof typeof EXACTNESS];

export interface Key {
  text: string;
  exactness: Exactness;
}

/** A patient's folder lies no further above a recording than this, as in `P7/card/DATALOG/20240301`. */
const NEAREST_FOLDERS = 4;
const DATES = /(?<!\d)((19|20)\d\d-?\d\d-?\d\d|\d\d[-.]\d\d[-.](19|20)\d\d)([-_t ]\d\d[-.]?\d\d[-.]?\d\d)?(?!\d)/g;
/** The numbers that count one person's recordings. */
const COUNTERS = /(?<!\p{L})((ses|session|run|night|visit|part|day)[-_. ]?\d+|v\d(?!\d))/gu;

export const isNumber = (text: string): boolean => /^\d+$/.test(text);

/** What a table's name for a recording is compared by. A spreadsheet drops an id's leading zeros, and may add ".0". */
export function recordingKeyOf(name: string): string {
  // R writes 200000 as 2e+05.
  if (/^\d(\.\d+)?e\+\d+$/i.test(name) && Number.isSafeInteger(Number(name))) return String(Number(name));
  const plain = name.normalize("NFKC");
  const folders = foldersOf(plain).filter((folder) => folder && folder !== ".");
  const key = [...folders, stemOf(plain)].join("/").toLowerCase();
  return key.replace(/^0*(\d+)([.,]0+)?$/, "$1");
}

/** Each run of a name's words, the longest first. One that does not begin the name needs a digit, and must be no date. */
function runsIn(stem: string): string[] {
  const words = [...stem.matchAll(/[^-_. ()[\]]+/g)];
  const runs = words.flatMap((first, at) =>
    words.slice(at).map((last) => stem.slice(first.index, last.index + last[0].length)),
  );
  const dates = stem.match(DATES) ?? [];
  const canBeId = (run: string): boolean => /\d/.test(run) && !dates.some((date) => date.includes(run));
  return runs
    .filter((run) => !isNumber(run) && (stem.startsWith(run) || canBeId(run)))
    .sort((a, b) => b.length - a.length);
}

/** The number that begins a name, and its longest. Any other is too likely to be somebody else's id. */
function numbersIn(stem: string): string[] {
  const words = stem
    .replace(DATES, "x")
    .replace(COUNTERS, "x")
    .split(/[-_. ()]/);
  const numbers = words.filter(isNumber);
  // In P7_1, the 7 is a rival too.
  const rivals = words.flatMap((word) => word.match(/\d+/g) ?? []);
  const longest = numbers.filter((number) => rivals.filter(({ length }) => length >= number.length).length === 1);
  return [...longest, ...words.slice(0, 1).filter(isNumber)];
}

/** Every value that could name the night, the most exact first. */
export function keysOf({ id, path }: NamedNight): Key[] {
  const steps = recordingKeyOf(path).split("/");
  const stem = stemOf(path).normalize("NFKC").toLowerCase();
  const paths = steps.slice(0, -1).map((_, at) => steps.slice(at).join("/"));
  const folders = steps.slice(-1 - NEAREST_FOLDERS, -1).reverse();
  const numbers = numbersIn(stem);
  const keyed = (texts: string[], exactness: Exactness): Key[] =>
    texts.map((text) => ({ text: recordingKeyOf(text), exactness }));
  return [
    // Of two recordings called night.edf, the second has the id night-2, which must come before the name that they share.
    ...keyed([...paths, id, stem], EXACTNESS.whole),
    ...keyed(runsIn(stem), EXACTNESS.part),
    ...keyed(numbers, EXACTNESS.number),
    ...keyed(
      folders.filter((folder) => !isNumber(folder)),
      EXACTNESS.part,
    ),
    ...keyed(numbers.length > 0 ? [] : folders.filter(isNumber), EXACTNESS.number),
  ];
}

/**
 * For each night, the number after the letters that begin all of their names, as 7 is in P007. None if the letters
 * differ, since control7 and patient7 are two people.
 */
export function letteredNumbersOf(nights: NamedNight[]): Key[][] | null {
  const parts = nights.map(({ path }) => /^(\p{L}+)(\d+)(?![\p{L}\d])/u.exec(stemOf(path).toLowerCase()) ?? []);
  if (!parts.every(([, letters]) => letters && letters === parts[0][1])) return null;
  return parts.map(([, , number]) => [{ text: recordingKeyOf(number), exactness: EXACTNESS.number }]);
}
