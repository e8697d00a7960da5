import { InputError } from "@sleepgate/edf-core";
import { personColumnsOf } from "@sleepgate/nights";
import { checkRowCount, columnKey, type Header, quote, scanTableFile } from "@sleepgate/tables";
import { listed } from "../listed.ts";

/** A table as it was given: CSV, TSV, Parquet or a workbook. */
export interface TableFile {
  /** What messages call it, such as its path. */
  name: string;
  bytes: Uint8Array;
}

/** A table that is read a column at a time. */
export interface Sheet extends Header {
  name: string;
  /** Each row's line in the file. */
  lines: number[];
  cellsAt(column: number): string[];
}

/** Upstream's tables have ten million cells. As separate strings they would take a gigabyte, so they are kept joined. */
const ROWS_PER_BLOCK = 256;
/** Decoding removes it, so no cell has one. */
const SEPARATOR = "\0";

type IsHeader = (columns: string[]) => boolean;

/** From the surest sign of a header to the loosest, since a title such as "Study" above it could pass for a loose one. */
function headerTests(id: string | undefined): IsHeader[] {
  const planned: IsHeader[] = id === undefined ? [] : [(columns) => columns.includes(columnKey(id))];
  return [
    ...planned,
    (columns) => columns.includes("id") || columns.includes("studyid"),
    (columns) => personColumnsOf(columns).nameAt !== undefined,
    (columns) => columns.slice(1).every((column) => /\p{L}/u.test(column)),
  ];
}

async function scan(file: TableFile, isHeader: IsHeader, codePage: string): Promise<Sheet | null> {
  const lines: number[] = [];
  const blocks: string[][] = [];
  let pending: string[][] = [];
  function pack(): void {
    if (pending.length > 0) blocks.push(pending[0].map((_, at) => pending.map((cells) => cells[at]).join(SEPARATOR)));
    pending = [];
  }
  const header = await scanTableFile(
    file.bytes,
    (columns) => columns.filter(Boolean).length > 1 && isHeader(columns),
    ({ line, cells }) => {
      lines.push(line);
      if (pending.push(cells) === ROWS_PER_BLOCK) pack();
    },
    codePage,
  );
  if (!header) return null;
  pack();
  const cellsAt = (column: number): string[] => blocks.flatMap((block) => block[column].split(SEPARATOR));
  return { ...header, name: file.name, lines, cellsAt };
}

/** What is wrong with a table, said with its name. */
export function tableError(name: string, message: string): InputError {
  return new InputError("bad-outcomes", `${name}: ${message}`);
}

/** Another package's error about a table, said with its name. */
export function withTableName(name: string, error: unknown): unknown {
  return error instanceof InputError ? tableError(name, error.message) : error;
}

/** Finds the table in a file. `id` is the heading of its ids, where a plan gives that. */
export async function readSheet(file: TableFile, codePage: string, id?: string): Promise<Sheet> {
  let sheet: Sheet | null = null;
  try {
    checkRowCount(file.bytes);
    for (const isHeader of headerTests(id)) sheet ??= await scan(file, isHeader, codePage);
  } catch (error) {
    throw withTableName(file.name, error);
  }
  if (!sheet) throw tableError(file.name, "No header was found. Give it a column id, and others for the outcomes.");
  if (sheet.lines.length === 0) throw tableError(file.name, "It has a header, but no rows.");
  return sheet;
}

/** Where the column that a plan names is. Case and punctuation count only where they tell two columns apart. */
export function findColumn({ name, headings, columns }: Sheet, wanted: string): number | undefined {
  const exact = [...headings.keys()].filter((at) => headings[at] === wanted);
  const places = exact.length > 0 ? exact : [...columns.keys()].filter((at) => columns[at] === columnKey(wanted));
  if (places.length > 1) throw tableError(name, `Two columns are called ${quote(wanted)}. Rename or remove one.`);
  return places[0];
}

/** As `findColumn`, for one that must be there. */
export function columnAt(sheet: Sheet, wanted: string): number {
  const at = findColumn(sheet, wanted);
  if (at !== undefined) return at;
  const headings = listed(sheet.headings.filter(Boolean).map(quote));
  throw tableError(sheet.name, `The plan names a column ${quote(wanted)}, but the table has only ${headings}.`);
}
