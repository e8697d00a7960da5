import { isUtf8 } from "node:buffer";
import { indexByRecording, recordingKeyOf, recordingKeysOf } from "@sleepgate/nights";
import { CODE_PAGES, quote } from "@sleepgate/tables";
import type { Place } from "../nights.ts";
import { readSheet, type Sheet, type TableFile, tableError } from "./sheet.ts";

/** A table, with the rows that name each night. */
export interface Matched {
  sheet: Sheet;
  rowsOfNight: number[][];
  unmatchedRows: { table: string; line: number; id: string }[];
}

/** One column, with a cell for each night. A night with no row has an empty one. */
export interface Column {
  heading: string;
  cells: string[];
  /** An error that says where the night's cell is, and what it holds. */
  refuse(night: number, remedy: string): Error;
}

/**
 * As for demographics, with the results folder's name after the paths. It must come before the recording's own name:
 * of two recordings called night.edf, the second is in the folder night-2.
 */
function keysOf({ id, path }: Place): string[] {
  const keys = recordingKeysOf(path);
  return [...keys.filter((key) => key.includes("/")), recordingKeyOf(id), ...keys];
}

function match(sheet: Sheet, places: Place[]): Matched {
  const ids = sheet.cellsAt(sheet.idAt);
  const rowsOf = indexByRecording(
    [...ids.keys()].filter((row) => ids[row]),
    (row) => ids[row],
  );
  const rowsOfNight = places.map((place) => rowsOf(place.path, keysOf(place)));
  const used = new Set(rowsOfNight.flat());
  const unmatchedRows = ids.flatMap((id, row) =>
    used.has(row) ? [] : { table: sheet.name, line: sheet.lines[row], id },
  );
  return { sheet, rowsOfNight, unmatchedRows };
}

/** Reads a table and finds each night's rows. A file does not say its code page, but only the right one spells the ids. */
export async function matchTable(file: TableFile, places: Place[]): Promise<Matched> {
  const [likeliest, ...others] = CODE_PAGES;
  let best = match(await readSheet(file, likeliest), places);
  for (const codePage of others) {
    if (!best.unmatchedRows.some(({ id }) => /\P{ASCII}/u.test(id)) || isUtf8(file.bytes)) break;
    const sheet = await readSheet(file, codePage).catch(() => best.sheet);
    const other = match(sheet, places);
    if (other.unmatchedRows.length < best.unmatchedRows.length) best = other;
  }
  return best;
}

/** Rows that name the same night must agree. */
export function columnOf({ sheet, rowsOfNight }: Matched, at: number): Column {
  const all = sheet.cellsAt(at);
  const heading = sheet.headings[at];
  const cells = rowsOfNight.map((rows) => {
    if (rows.length === 0) return "";
    const other = rows.find((row) => all[row] !== all[rows[0]]);
    if (other === undefined) return all[rows[0]];
    throw tableError(
      sheet.name,
      `Lines ${sheet.lines[rows[0]]} and ${sheet.lines[other]} name the same night, but differ in ${quote(heading)}. Keep one, or name each night by its results folder.`,
    );
  });
  const refuse = (night: number, remedy: string): Error => {
    const line = sheet.lines[rowsOfNight[night][0]];
    return tableError(sheet.name, `Line ${line} has ${quote(cells[night])} under ${quote(heading)}. ${remedy}`);
  };
  return { heading, cells, refuse };
}
