// The cells of a table of nights.
import { InputError } from "@sleepgate/edf-core";
import { Time } from "@sleepgate/schemas";
import { isBlank, parseSmallNumber, quote } from "@sleepgate/tables";

/** What would leave the results folder or be hidden in it, and the files at its top. */
const NO_FOLDER = /^\.|[/\\\p{Cc}]|^((summary|features|conditions)\.csv|index\.html)$|^.{201}/iu;

/** A heading such as "from (min)", under which a number is not of seconds. */
const OTHER_UNIT = /[([](in )?(m|min\w*|h|hrs?|hours?|epochs?|ms|samples?)[)\]]/i;

export const refusal = (line: number, fault: string): InputError =>
  new InputError("bad-table", `Line ${line} ${fault}`);

/** `toCsv` puts an apostrophe wherever a spreadsheet could see a formula begin. */
export const asWritten = (cell: string): string => cell.replace(/([,;])'(?=[ "]*[=+\-@])/g, "$1");

export function idIn(cell: string, line: number): string {
  if (!NO_FOLDER.test(cell)) return cell;
  throw refusal(line, `has the id ${quote(cell)}, which cannot be the name of a folder. Choose another.`);
}

export function pathsIn(cell: string): string[] {
  if (isBlank(cell)) return [];
  const paths = cell.split(/[|\n]/.test(cell) ? /[|\n]/ : ";");
  // Windows's "Copy as path" adds quotes.
  return [...new Set(paths.map((path) => path.trim().replace(/^"|"$/g, "")).filter(Boolean))];
}

export function timeIn(cell: string, heading: string, line: number): Time | undefined {
  if (isBlank(cell)) return undefined;
  const [, hour, rest, half] = /^(\d\d?)(:[\d:]+) ?([ap])\.?m\.?$/i.exec(cell) ?? [];
  const clock = half ? `${(Number(hour) % 12) + (/p/i.test(half) ? 12 : 0)}${rest}` : cell;
  // 3.600 may be an hour or a moment. 23.30 may be a time of day, and so may a spreadsheet's 0.97917.
  const isAmbiguous = /^\d{1,3}[.,]\d{3}$|^\d\d?[.,][0-5]\d$|^0[.,]\d*[1-9]/.test(cell);
  const seconds = isAmbiguous || OTHER_UNIT.test(heading) ? Number.NaN : parseSmallNumber(cell);
  const { data } = Time.safeParse(Number.isNaN(seconds) ? clock : seconds);
  if (data !== undefined) return data;
  const remedy = "Write whole seconds from the start, such as 3600, or a clock time such as 23:30.";
  throw refusal(line, `has ${quote(cell)} under ${quote(heading)}. ${remedy}`);
}
