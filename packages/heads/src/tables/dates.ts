import { tabulate } from "@sleepgate/stats";
import { isBlank } from "@sleepgate/tables";
import type { Column } from "./column.ts";

export type DateOrder = "dmy" | "mdy";
type Parts = [year: string, month: string, day: string];

const DAY_MILLISECONDS = 86_400_000;
const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const TIME_OF_DAY = /[T\s,]+\d{1,2}:\d\d.*$/;
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$|^((?:19|20)\d\d)(\d\d)(\d\d)$/;
const YEAR_LAST = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)$/;
/** Such as 7 August 2010, and the 07aug2010 of Stata and SAS. */
const DAY_THEN_NAME = /^(\d\d?)[-/. ]*([a-z]{3})[a-z]*[-/., ]*(\d{4}|\d\d)$/i;
const NAME_THEN_DAY = /^([a-z]{3})[a-z]*[-/. ]+(\d\d?)[-/., ]+(\d{4}|\d\d)$/i;
/** A spreadsheet that has lost a date's format shows its count of days since 1900. */
const SERIAL_NUMBER = /^[1-6]\d{4}([.,]\d+)?$/;
const SERIAL_OF_1970 = 25_569;
/** As in POSIX, 68 is 2068 and 69 is 1969. */
const FIRST_SHORT_YEAR = 1969;
/** Databases write "never" as 1900-01-01 or 9999-12-31. */
const YEARS = { first: 1920, last: 2098 };

function partsOf(text: string, order: DateOrder): Parts | null {
  const monthOf = (name: string): string => String(MONTHS.indexOf(name.toLowerCase()) + 1);
  const groupsOf = (pattern: RegExp): string[] | undefined => pattern.exec(text)?.slice(1).filter(Boolean);
  const iso = groupsOf(YEAR_FIRST);
  if (iso) return [iso[0], iso[1], iso[2]];
  const plain = groupsOf(YEAR_LAST);
  if (plain) return order === "dmy" ? [plain[2], plain[1], plain[0]] : [plain[2], plain[0], plain[1]];
  const dayFirst = groupsOf(DAY_THEN_NAME);
  if (dayFirst) return [dayFirst[2], monthOf(dayFirst[1]), dayFirst[0]];
  const nameFirst = groupsOf(NAME_THEN_DAY);
  return nameFirst ? [nameFirst[2], monthOf(nameFirst[0]), nameFirst[1]] : null;
}

/** Days since 1970, or NaN for what is no date. */
function dayOf(cell: string, order: DateOrder): number {
  if (SERIAL_NUMBER.test(cell)) return Number.parseInt(cell, 10) - SERIAL_OF_1970;
  const parts = partsOf(cell.replace(TIME_OF_DAY, ""), order);
  if (!parts) return Number.NaN;
  const [written, month, day] = parts.map(Number);
  const year = parts[0].length === 4 ? written : FIRST_SHORT_YEAR + ((written + 2000 - FIRST_SHORT_YEAR) % 100);
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists && year >= YEARS.first && year <= YEARS.last ? date.getTime() / DAY_MILLISECONDS : Number.NaN;
}

const isDate = (cell: string, order: DateOrder): boolean => !Number.isNaN(dayOf(cell, order));

/** Whether most of a column's cells are dates. Bare numbers pass for them only under a heading that says so. */
export function holdsDates({ heading, cells }: Column): boolean {
  const takesNumbers = /date(?![a-z])|^date|datum|(^|_)dt$/i.test(heading);
  const filled = cells.filter((cell) => !isBlank(cell));
  const isWritten = (cell: string): boolean => takesNumbers || !/^\d*[.,]?\d*$/.test(cell);
  const dates = filled.filter((cell) => isWritten(cell) && (isDate(cell, "dmy") || isDate(cell, "mdy")));
  return dates.length > filled.length / 2;
}

/** Whether the day or the month comes first, by the dates that can be read only one way. Undefined if it cannot matter. */
export function dateOrderOf(columns: Column[]): DateOrder | undefined {
  const isYearLast = (cell: string): boolean => YEAR_LAST.test(cell.replace(TIME_OF_DAY, ""));
  const dates = columns.flatMap(({ cells }) => cells.filter(isYearLast));
  if (dates.length === 0) return undefined;
  const countIn = (order: DateOrder): number => dates.filter((date) => isDate(date, order)).length;
  const lead = countIn("dmy") - countIn("mdy");
  if (lead !== 0) return lead > 0 ? "dmy" : "mdy";
  const [column] = columns.filter(({ cells }) => cells.some(isYearLast));
  const remedy = 'The day or the month could come first. Give the outcome "dateOrder": "dmy" or "mdy" in the plan.';
  throw column.refuse(column.cells.findIndex(isYearLast), remedy);
}

/** Each date in days since 1970. A missing one is NaN. */
export function daysIn(column: Column, order: DateOrder = "dmy"): Float64Array {
  return tabulate(column.cells.length, (night) => {
    const cell = column.cells[night];
    const day = dayOf(cell, order);
    if (!Number.isNaN(day) || isBlank(cell)) return day;
    throw column.refuse(night, `Write a date such as 2020-03-31, or list the value under "missing" in the plan.`);
  });
}
