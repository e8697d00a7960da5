import { InputError } from "@sleepgate/edf-core";
import { zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { MOST_TEXT_BYTES } from "./decode.ts";
import { tooLarge, unpackWithinLimits } from "./workbook-limits.ts";

/** Excel counts days from 1900 or 1904, so a time of day with no date falls in or before these years. */
const LAST_DATELESS_YEAR = 1904;
/** Times are stored as fractions of a day, and come back up to a millisecond short. */
const TIME_STEP_MILLISECONDS = 10;
/** Excel shows no more, and what lies beyond them is the noise of binary fractions. */
const SIGNIFICANT_DIGITS = 15;

function dateText(date: Date): string {
  const rounded = new Date(Math.round(date.getTime() / TIME_STEP_MILLISECONDS) * TIME_STEP_MILLISECONDS);
  if (Number.isNaN(rounded.getTime())) return "#NUM!";
  const [day, clock] = rounded
    .toISOString()
    .replace(/(\.000)?Z$/, "")
    .split("T");
  if (rounded.getUTCFullYear() <= LAST_DATELESS_YEAR) return clock;
  return clock === "00:00:00" ? day : `${day} ${clock}`;
}

function cellText(value: unknown): string {
  if (value instanceof Date) return dateText(value);
  if (typeof value === "number") return String(Number(value.toPrecision(SIGNIFICANT_DIGITS)));
  const text = String(value ?? "").replace(/[\t\r\n]+/g, " ");
  return text.startsWith('"') ? `"${text.replaceAll('"', '""')}"` : text;
}

async function readCells(bytes: Uint8Array): Promise<unknown[][][]> {
  try {
    // The library gets only what was checked. Stored without compression, it needs no worker, which the page forbids.
    const checked = zipSync(await unpackWithinLimits(bytes), { level: 0 });
    const sheets = await readXlsxFile(new Blob([checked.slice()]));
    return sheets.map(({ data }) => data);
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    const message =
      "The file is a damaged workbook, or another kind of archive. Save it as CSV or .xlsx, or unpack it.";
    throw new InputError("bad-workbook", message, { cause });
  }
}

/** Each sheet of an .xlsx workbook as tab-separated text, with a line for each row and dates as ISO 8601 has them. */
export async function readWorkbook(bytes: Uint8Array): Promise<string[]> {
  let characters = 0;
  // One long string can be shared by every cell.
  function countedText(value: unknown): string {
    const text = cellText(value);
    characters += text.length + 1;
    if (characters > MOST_TEXT_BYTES) throw tooLarge();
    return text;
  }
  const sheets = await readCells(bytes);
  return sheets.map((rows) => rows.map((cells) => cells.map(countedText).join("\t")).join("\n"));
}
