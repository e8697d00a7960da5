import { isBlank, quote } from "@sleepgate/tables";
import { codeKey, codeKeys } from "../codes.ts";
import type { Codes } from "../plan/plan.ts";
import type { Matched } from "./match.ts";
import { columnAt, tableError } from "./sheet.ts";

/** One column, with a cell for each night. A night with no row has an empty one. */
export interface Column {
  heading: string;
  cells: string[];
  /** An error that says where the night's cell is, and what it holds. */
  refuse(night: number, remedy: string): Error;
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

/** A spreadsheet may show 9999 as "9,999" or "9 999". A point is left alone, since 9.999 is as likely a real value. */
const ungrouped = (cell: string): string => cell.replace(/^(-?\d{1,3})[,' ](\d{3})$/, "$1$2");

/** The column, with the cells that hold a code for a missing value made empty. */
export function withoutMissing(column: Column, missing?: Codes): Column {
  const keys = codeKeys(missing);
  if (keys.size === 0) return column;
  const isMissing = (cell: string): boolean => keys.has(codeKey(cell)) || keys.has(codeKey(ungrouped(cell)));
  return { ...column, cells: column.cells.map((cell) => (isMissing(cell) ? "" : cell)) };
}

/** The column that a plan names, without the plan's missing values. */
export function plannedColumn(table: Matched, name: string, missing?: Codes): Column {
  return withoutMissing(columnOf(table, columnAt(table.sheet, name)), missing);
}

/** Each cell as a code, or empty where it is missing. Among words, "none" is an answer, and among numbers a blank. */
export function codesIn({ cells }: Column): string[] {
  const distinct = [...new Set(cells)];
  const hasWords = distinct.some((cell) => !isBlank(cell) && Number.isNaN(Number(codeKey(cell))));
  const isMissing = (cell: string): boolean => isBlank(cell) && !(hasWords && codeKey(cell) === "none");
  const keys = new Map(distinct.map((cell) => [cell, isMissing(cell) ? "" : codeKey(cell)]));
  return cells.map((cell) => keys.get(cell) ?? "");
}

/** The different codes that occur, in order. */
export function distinctCodes(codes: string[]): string[] {
  return [...new Set(codes)].filter(Boolean).sort((a, b) => Number(a) - Number(b) || (a < b ? -1 : 1));
}

/** Codes as a plan would give them: in the column's own spelling, and one alone with no list around it. */
export function spelt({ cells }: Column, codes: string[]): Codes {
  const distinct = [...new Set(cells)];
  const spellings = codes.map((code) => {
    const cell = distinct.find((each) => codeKey(each) === code) ?? code;
    return /\p{L}/u.test(cell) || Number.isNaN(Number(code)) ? cell : Number(code);
  });
  return spellings.length === 1 ? spellings[0] : spellings;
}
