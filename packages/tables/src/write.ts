import Papa from "papaparse";

export type Cell = string | number | boolean | null | undefined;

/** Where a spreadsheet may see a formula begin: at a cell's start, or after what another locale takes as a delimiter. */
const FORMULA_START = /(^|[,;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])|^(?=\s)/g;

/** CSV in which no text can act as a formula. Numbers stay numbers, negative ones too. */
export function toCsv(header: string[], rows: Cell[][]): string {
  const inert = (cell: Cell): Cell => (typeof cell === "string" ? cell.replace(FORMULA_START, "$1'") : cell);
  const text = `${Papa.unparse(
    [header, ...rows].map((row) => row.map(inert)),
    { newline: "\n" },
  )}\n`;
  // Excel takes a file for UTF-8 only if it has the mark, and scripts are better off without it.
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}
