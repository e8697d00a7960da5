import { InputError } from "@sleepgate/edf-core";
import { personColumnsOf } from "@sleepgate/nights";
import { type Header, scanTableFile } from "@sleepgate/tables";

/** A table as it was given: CSV, TSV or a workbook. */
export interface TableFile {
  /** What messages call it, such as its path. */
  name: string;
  bytes: Uint8Array;
}

/** Where a table says whom a row is about. */
export interface IdentityColumns {
  idAt: number;
  personAt?: number;
  ageAt?: number;
  sexAt?: number;
}

/** A table that is read a column at a time. */
export interface Sheet extends Header, IdentityColumns {
  name: string;
  /** Each row's line in the file. */
  lines: number[];
  cellsAt(column: number): string[];
}

/** In order of preference. */
const PERSON_COLUMNS = [/^person(id)?$/, /^(subject|participant|patient)(id)?$|^nsrrid$/];
/** Upstream's tables have ten million cells. As separate strings they would take a gigabyte, so they are kept joined. */
const ROWS_PER_BLOCK = 256;
/** Decoding removes it, so no cell has one. */
const SEPARATOR = "\0";

function findPerson(columns: string[], except?: number): number | undefined {
  const places = PERSON_COLUMNS.map((pattern) => columns.findIndex((key, at) => at !== except && pattern.test(key)));
  return places.find((at) => at >= 0);
}

function plainIdAt(columns: string[]): number | undefined {
  return ["id", "studyid"].map((key) => columns.indexOf(key)).find((at) => at >= 0);
}

/** A person's column names the nights only where nothing else does. */
function anyIdAt(columns: string[]): number | undefined {
  const personAt = findPerson(columns);
  const others = columns.map((key, at) => (at === personAt || /(oid|acid|lipid|covid|valid)$/.test(key) ? "" : key));
  return personColumnsOf(others).nameAt ?? personAt;
}

async function scan(file: TableFile, findId: typeof anyIdAt, codePage: string): Promise<Sheet | null> {
  const lines: number[] = [];
  const blocks: string[][] = [];
  let pending: string[][] = [];
  function pack(): void {
    if (pending.length > 0) blocks.push(pending[0].map((_, at) => pending.map((cells) => cells[at]).join(SEPARATOR)));
    pending = [];
  }
  const header = await scanTableFile(
    file.bytes,
    (columns) => columns.filter(Boolean).length > 1 && findId(columns) !== undefined,
    ({ line, cells }) => {
      lines.push(line);
      if (pending.push(cells) === ROWS_PER_BLOCK) pack();
    },
    codePage,
  );
  if (!header) return null;
  pack();
  const idAt = findId(header.columns) ?? 0;
  const { ageAt, sexAt } = personColumnsOf(header.columns);
  return {
    ...header,
    name: file.name,
    idAt,
    personAt: findPerson(header.columns, idAt),
    ageAt,
    sexAt,
    lines,
    cellsAt: (column) => blocks.flatMap((block) => block[column].split(SEPARATOR)),
  };
}

/** What is wrong with a table, said with its name. */
export function tableError(name: string, message: string): InputError {
  return new InputError("bad-outcomes", `${name}: ${message}`);
}

/** A heading `id` is looked for first, since a title such as "Study" above the table could pass for a looser one. */
export async function readSheet(file: TableFile, codePage: string): Promise<Sheet> {
  let sheet: Sheet | null;
  try {
    sheet = (await scan(file, plainIdAt, codePage)) ?? (await scan(file, anyIdAt, codePage));
  } catch (error) {
    throw error instanceof InputError ? tableError(file.name, error.message) : error;
  }
  if (!sheet) throw tableError(file.name, "No header was found. Give it a column id, and others for the outcomes.");
  if (sheet.lines.length === 0) throw tableError(file.name, "It has a header, but no rows.");
  return sheet;
}
