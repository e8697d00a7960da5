// A table of nights, as `scan` wrote it or as somebody typed it. Nothing in it is guessed.
import { InputError } from "@sleepgate/edf-core";
import type { Warning } from "@sleepgate/schemas";
import {
  ageUnitOf,
  checkRowCount,
  decodeSheets,
  findTable,
  isBlank,
  parseSmallNumber,
  quote,
  type Row,
  type Table,
  type TimeUnit,
} from "@sleepgate/tables";
import { bareNameOf, uniqueNames } from "../names.ts";
import { ageWarnings } from "../rows/age.ts";
import { personColumnsOf, personOf } from "../rows/person.ts";
import { asWritten, idIn, pathsIn, refusal, timeIn } from "./cells.ts";
import { TABLE_VERSION, type TableNight, VERSION_HEADING } from "./row.ts";
import { slipWarnings } from "./slips.ts";

export interface NightsTable {
  nights: TableNight[];
  warnings: Warning[];
}

const RECORDING_HEADING = /^recordings?$/;

/** Where each of the table's own columns is, or -1. */
type Places = Record<"id" | "recording" | "scoring" | "person" | "age" | "sex" | "from" | "to" | "version", number>;

function placesIn({ columns }: Table): Places {
  const { ageAt = -1, sexAt = -1 } = personColumnsOf(columns);
  return {
    id: columns.indexOf("id"),
    recording: columns.findIndex((column) => RECORDING_HEADING.test(column)),
    scoring: columns.findIndex((column) => /^scorings?$/.test(column)),
    person: columns.indexOf("person"),
    age: ageAt,
    sex: sexAt,
    from: columns.indexOf("from"),
    to: columns.indexOf("to"),
    version: columns.indexOf("tableversion"),
  };
}

/** What is the same for every row. */
interface Layout {
  headings: string[];
  places: Places;
  ageUnit: TimeUnit;
  /** Where the columns are that pass through. */
  others: number[];
}

function layoutOf(table: Table): Layout {
  const { headings } = table;
  const places = placesIn(table);
  const own = Object.values(places);
  const others = [...headings.keys()].filter((at) => headings[at] && !own.includes(at));
  return { headings, places, ageUnit: ageUnitOf(headings[places.age] ?? ""), others };
}

function nightIn(row: Row, { headings, places, ageUnit, others }: Layout): TableNight {
  const { line } = row;
  const cell = (name: keyof Places): string => asWritten(row.cells[places[name]] ?? "");
  if (parseSmallNumber(cell("version")) > TABLE_VERSION) {
    throw refusal(line, `has a ${VERSION_HEADING} that is newer than this Sleepgate. Update it.`);
  }
  const recordings = pathsIn(cell("recording"));
  if (recordings.length === 0) throw refusal(line, "has no recording. Give it one, or delete the row.");
  return {
    line,
    id: idIn(cell("id"), line) || bareNameOf(recordings[0]),
    isIdGiven: cell("id") !== "",
    recordings,
    scorings: pathsIn(cell("scoring")),
    person: isBlank(cell("person")) ? undefined : cell("person"),
    ...personOf(row, { ageAt: places.age, ageUnit, sexAt: places.sex }, "table"),
    from: timeIn(cell("from"), headings[places.from], line),
    to: timeIn(cell("to"), headings[places.to], line),
    columns: Object.fromEntries(others.map((at) => [headings[at], row.cells[at]])),
  };
}

/** Ids that were typed must differ. Those that were not are made to. */
function withUniqueIds(nights: TableNight[]): TableNight[] {
  const given = nights.filter(({ isIdGiven }) => isIdGiven);
  const namesakes = Map.groupBy(given, ({ id }) => id.toLowerCase()).values();
  const [first, second] = namesakes.find(({ length }) => length > 1) ?? [];
  if (first)
    throw refusal(
      second.line,
      `has the id ${quote(second.id)}, and so has line ${first.line}. Give each night its own.`,
    );
  const inTurn = [...given, ...nights.filter(({ isIdGiven }) => !isIdGiven)];
  const ids = uniqueNames(inTurn.map(({ id }) => id));
  return inTurn.map((night, at) => ({ ...night, id: ids[at] })).sort((a, b) => a.line - b.line);
}

async function tableIn(sheet: string): Promise<Table | null> {
  const hasRecordings = (columns: string[]): boolean => columns.some((column) => RECORDING_HEADING.test(column));
  // Any delimiter gives a lone column, so one that gives more is looked for first.
  return (
    (await findTable(sheet, (columns) => columns.length > 1 && hasRecordings(columns))) ??
    findTable(sheet, hasRecordings)
  );
}

/** Reads CSV, TSV or a workbook with a column `recording`. Null for any other file. Its paths are left as they are. */
export async function readNightsTable(bytes: Uint8Array): Promise<NightsTable | null> {
  checkRowCount(bytes);
  const table = (await Promise.all((await decodeSheets(bytes)).map(tableIn))).find((each) => each !== null);
  if (!table) return null;
  if (table.rows.length === 0) throw new InputError("bad-table", "The table has a header, but no nights.");
  const layout = layoutOf(table);
  const nights = withUniqueIds(table.rows.map((row) => nightIn(row, layout)));
  const ages = table.rows.map(({ cells }) => cells[layout.places.age] ?? "");
  return { nights, warnings: [...ageWarnings(ages, layout.ageUnit), ...slipWarnings(nights)] };
}
