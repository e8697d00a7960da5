import { InputError } from "@sleepgate/edf-core";
import { decodeText } from "./decode.ts";
import type { Row } from "./rows.ts";
import { refuseStatisticsFile } from "./statistics-files.ts";
import { type Header, scanTable } from "./table.ts";

const ZIP_SIGNATURE = [0x50, 0x4b, 0x03, 0x04];
const PARQUET_SIGNATURE = [0x50, 0x41, 0x52, 0x31];
/** Excel 97's container, which also wraps a newer workbook that has a password. */
const COMPOUND_FILE_SIGNATURE = [0xd0, 0xcf, 0x11, 0xe0];

/** What a text file that is not Unicode may be in, the likeliest first. */
export const CODE_PAGES = [
  "windows-1252",
  "windows-1250",
  "windows-1251",
  "macintosh",
  "gbk",
  "shift_jis",
  "euc-kr",
  "big5",
];

const startsWith = (bytes: Uint8Array, signature: number[]): boolean => signature.every((byte, i) => bytes[i] === byte);

export const isWorkbook = (bytes: Uint8Array): boolean => startsWith(bytes, ZIP_SIGNATURE);

/** A file's text, whatever it is named. Parquet has tabs between its cells, and so has each sheet of a workbook. */
export async function decodeSheets(bytes: Uint8Array, codePage?: string): Promise<string[]> {
  if (startsWith(bytes, COMPOUND_FILE_SIGNATURE)) {
    const remedy = "Save it as CSV, or as .xlsx with no password.";
    throw new InputError("bad-workbook", `The workbook is in Excel's format of 1997, or has a password. ${remedy}`);
  }
  refuseStatisticsFile(bytes);
  if (startsWith(bytes, PARQUET_SIGNATURE)) {
    const { readParquet } = await import("./parquet.ts");
    return [await readParquet(bytes)];
  }
  if (!isWorkbook(bytes)) return [decodeText(bytes, codePage)];
  const { readWorkbook } = await import("./workbook.ts");
  return readWorkbook(bytes);
}

/**
 * Hands over the rows of the first table whose header `isHeader` accepts, in a CSV or TSV file or on any sheet of a
 * workbook. Null if there is no such table.
 *
 * @example
 * const header = await scanTableFile(bytes, (columns) => columns.includes("age"), (row) => rows.push(row));
 */
export async function scanTableFile(
  bytes: Uint8Array,
  isHeader: (columns: string[]) => boolean,
  onRow: (row: Row, header: Header) => void,
  codePage?: string,
): Promise<Header | null> {
  for (const sheet of await decodeSheets(bytes, codePage)) {
    const header = await scanTable(sheet, isHeader, onRow);
    if (header) return header;
  }
  return null;
}
