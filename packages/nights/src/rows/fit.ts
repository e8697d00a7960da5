// How well one column of a table names a set of nights.
import { isBlank } from "@sleepgate/tables";
import { stemOf } from "../names.ts";
import { EXACTNESS, type Exactness, isNumber, type Key, recordingKeyOf } from "./keys.ts";

/** The rows that name one night. */
export interface Naming {
  key: Key;
  rows: number[];
}

export interface Fit {
  /** Which column it is. */
  at: number;
  cells: string[];
  /** Its heading says that it holds ids, or it comes first. */
  isHeadedAsId: boolean;
  /** For each night. */
  namings: (Naming | undefined)[];
  namedCount: number;
  /** That of most of the nights that it names. */
  exactness: Exactness;
}

/** Under a heading that says nothing, numbers are ids only if they name this many of the nights. */
const LEAST_BY_NUMBERS_ALONE = { nights: 3, share: 0.8 };

function lookUpIn(cells: string[]): (key: Key) => number[] | undefined {
  const filled = [...cells.keys()].filter((row) => !isBlank(cells[row]));
  const byKey = Map.groupBy(filled, (row) => recordingKeyOf(cells[row]));
  // A table may give whole paths from another machine. Those count by the file's name, where nothing else fits.
  const foreign = filled.filter((row) => /^([a-z]:)?[\\/]/i.test(cells[row]));
  const byName = Map.groupBy(foreign, (row) => recordingKeyOf(stemOf(cells[row])));
  return ({ text, exactness }) => byKey.get(text) ?? (exactness === EXACTNESS.whole ? byName.get(text) : undefined);
}

export function fitOf(at: number, cells: string[], isHeadedAsId: boolean, keysOfNight: Key[][]): Fit {
  const rowsUnder = lookUpIn(cells);
  // A word such as "mesa" is in every name of its cohort, and in a column of sites too.
  const canBeId = ({ text, exactness }: Key): boolean =>
    isHeadedAsId || exactness === EXACTNESS.whole || /\d/.test(text);
  const namings = keysOfNight.map((keys) => {
    const key = keys.find((each) => canBeId(each) && rowsUnder(each));
    return key && { key, rows: rowsUnder(key) ?? [] };
  });
  const levels = namings.flatMap((naming) => naming?.key.exactness ?? []).sort();
  const exactness = levels[Math.floor(levels.length / 2)] ?? EXACTNESS.number;
  return { at, cells, isHeadedAsId, namings, namedCount: levels.length, exactness };
}

/** A weight or a score is bound to equal some night's number, or its whole name if that is a number. */
export function isByChance({ cells, isHeadedAsId, namings, namedCount }: Fit): boolean {
  if (isHeadedAsId || namings.some((naming) => naming && !isNumber(naming.key.text))) return false;
  const { nights, share } = LEAST_BY_NUMBERS_ALONE;
  return namedCount < Math.max(nights, share * namings.length) || new Set(cells).size < cells.length / 2;
}

/** Whether one column gives some night a row to which the other gives another name, or the two give it other rows. */
export function contradicts(fit: Fit, other: Fit): boolean {
  return fit.namings.some((naming, night) => {
    const otherRows = other.namings[night]?.rows;
    if (!naming) return false;
    if (otherRows) return !naming.rows.some((row) => otherRows.includes(row));
    return naming.rows.some((row) => !isBlank(other.cells[row]));
  });
}

/** The rows that a column gives each night that it names, on average. */
export function rowsPerNight({ namings, namedCount }: Fit): number {
  return namings.reduce((sum, naming) => sum + (naming?.rows.length ?? 0), 0) / namedCount;
}
