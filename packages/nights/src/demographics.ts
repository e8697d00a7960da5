import { InputError } from "@sleepgate/edf-core";
import { CODE_PAGES, decodeSheets, decodeText, findTable, isWorkbook } from "@sleepgate/tables";
import { indexByRecording } from "./row-keys.ts";
import { type Person, personColumnsOf, personOf } from "./rows/person.ts";

/** Null for a recording that the table does not have. A bad row is an error only for the nights that need it. */
export type Demographics = (path: string) => Person | null;

function isHeader(columns: string[]): boolean {
  const { nameAt, ageAt, sexAt } = personColumnsOf(columns);
  return nameAt !== undefined && (ageAt !== undefined || sexAt !== undefined);
}

async function readTable(text: string): Promise<Demographics | null> {
  const table = await findTable(text, isHeader);
  if (!table) return null;
  const columns = personColumnsOf(table.columns);
  const rowsOf = indexByRecording(table.rows, ({ cells }) => cells[columns.nameAt ?? 0]);
  return (path) => {
    const rows = rowsOf(path);
    const people = rows.map((row) => personOf(row, columns, "demographics"));
    const other = people.findIndex(({ age, sex }) => age !== people[0].age || sex !== people[0].sex);
    if (other < 0) return people[0] ?? null;
    const lines = `Lines ${rows[0].line} and ${rows[other].line} of the demographics`;
    throw new InputError(
      "bad-demographics",
      `${lines} disagree about this recording. Keep one, or name each file by its path.`,
    );
  };
}

/** Every sheet of a workbook, or a text in each code page: only the right one spells a recording's name. */
async function readingsOf(bytes: Uint8Array): Promise<string[]> {
  const sheets = await decodeSheets(bytes);
  return isWorkbook(bytes) ? sheets : [...new Set(CODE_PAGES.map((codePage) => decodeText(bytes, codePage)))];
}

/** A table of ages and sexes, as text or in a workbook. The first sheet that has a recording's row gives it. */
export async function readDemographics(bytes: Uint8Array): Promise<Demographics> {
  const readings = await Promise.all((await readingsOf(bytes)).map(readTable));
  const tables = readings.filter((table) => table !== null);
  if (tables.length === 0) {
    throw new InputError("bad-demographics", "No header was found. Give it the columns file (or id), age and sex.");
  }
  return (path) => tables.reduce<Person | null>((person, lookUp) => person ?? lookUp(path), null);
}
