import { InputError } from "@sleepgate/edf-core";

/** As many as a sheet of Excel has, which sometimes saves its empty rows too. */
export const MOST_ROWS = 2 ** 20;
const LINE_ENDS = [0x0a, 0x0d];

/** A table of people or nights is far shorter, and one that is not would fill the memory. */
export function tooManyRows(): InputError {
  const limit = MOST_ROWS.toLocaleString("en");
  return new InputError(
    "too-many-rows",
    `The table has more than ${limit} rows, which is the limit. Keep one row for each night or person.`,
  );
}

/** Refuses a text of too many lines, before any of it is decoded. */
export function checkRowCount(bytes: Uint8Array): void {
  for (const lineEnd of LINE_ENDS) {
    let rows = 0;
    for (let at = bytes.indexOf(lineEnd); at >= 0; at = bytes.indexOf(lineEnd, at + 1)) {
      if (rows++ > MOST_ROWS) throw tooManyRows();
    }
  }
}
