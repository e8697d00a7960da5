// A table of ages and sexes, as `--demographics` gives it.
import { InputError, type Warning } from "@sleepgate/edf-core";
import {
  ageUnitOf,
  CODE_PAGES,
  checkRowCount,
  decodeSheets,
  decodeText,
  findTable,
  isBlank,
  quote,
  type Table,
  wordsOf,
} from "@sleepgate/tables";
import { stemOf } from "../names.ts";
import { ageWarnings } from "./age.ts";
import type { Columns } from "./id-column.ts";
import type { NamedNight } from "./keys.ts";
import {
  describeMatch,
  letteredNumberAdvice,
  type MatchOptions,
  matchRows,
  type NightRows,
  type RowMatch,
} from "./match.ts";
import { ageColumnOfVisit, type Person, type PersonColumns, personColumnsOf, personOf } from "./person.ts";
import { visitColumnOf } from "./visits.ts";

/** Each sheet of a file that could be the table. */
export type PeopleTable = (Table & Columns)[];

/** What the table says of one night. A bad row is an error only for the nights that need it. */
export type PersonOfNight =
  | ({ status: "found" /** The table's id for the person, where it has one. */; person?: string } & Person)
  | { status: "missing" | "other-visit" }
  | { status: "refused"; error: InputError };

export interface PeopleMatch {
  people: PersonOfNight[];
  /** How the rows were matched. */
  notes: string[];
  warnings: Warning[];
}

function isHeader(columns: string[]): boolean {
  const { ageAt, sexAt } = personColumnsOf(columns);
  return (ageAt ?? sexAt) !== undefined && columns.some((column, at) => column && at !== ageAt && at !== sexAt);
}

/** Every sheet of a workbook, or a text in each code page: only the right one spells a recording's name. */
async function readingsOf(bytes: Uint8Array): Promise<string[]> {
  const sheets = await decodeSheets(bytes);
  const isText = sheets.length === 1 && sheets[0] === decodeText(bytes);
  return isText ? [...new Set(CODE_PAGES.map((codePage) => decodeText(bytes, codePage)))] : sheets;
}

/** Reads a table with a column for age or sex, as text or in a workbook. */
export async function readPeople(bytes: Uint8Array): Promise<PeopleTable> {
  checkRowCount(bytes);
  const found = await Promise.all((await readingsOf(bytes)).map((text) => findTable(text, isHeader)));
  const tables = found.filter((table) => table !== null);
  if (tables.length === 0) {
    throw new InputError("bad-demographics", "No header was found. Give it the columns file (or id), age and sex.");
  }
  return tables.map((table) => ({ ...table, cellsAt: (at) => table.rows.map(({ cells }) => cells[at]) }));
}

function columnsIn({ columns, headings }: Table): PersonColumns {
  const found = personColumnsOf(columns);
  return { ...found, ageUnit: ageUnitOf(headings[found.ageAt ?? -1] ?? "") };
}

/** Of each night that has a row, the column of its age. Undefined where the table has none for its visit. */
type AgeColumns = Map<NightRows, number | undefined>;

function ageColumnsOf(table: Table, { ageAt }: PersonColumns, { nights }: RowMatch): AgeColumns {
  const withRows = nights.filter(({ rows }) => rows.length > 0);
  return new Map(withRows.map((night) => [night, ageColumnOfVisit(table.columns, ageAt, night.visitNumber)]));
}

function personIn(table: Table, columns: PersonColumns, idAt: number, night: NightRows): PersonOfNight {
  const { rows, otherVisitRows, isNamedWhole, isIdRepeated } = night;
  if (rows.length === 0) return { status: otherVisitRows.length > 0 ? "other-visit" : "missing" };
  const own = rows.map((row) => table.rows[row]);
  try {
    const people = own.map((row) => personOf(row, columns, "demographics"));
    const other = people.findIndex(({ age, sex }) => age !== people[0].age || sex !== people[0].sex);
    if (other >= 0) {
      throw new InputError(
        "bad-demographics",
        `Lines ${own[0].line} and ${own[other].line} of the demographics disagree about this recording, and nothing says which visit it is. Keep one, or name each file by its path.`,
      );
    }
    // An id that has a row for each visit is a person's, even where it is all of a recording's name.
    const isPersonsId = !isNamedWhole || (isIdRepeated && visitColumnOf(table.columns) !== undefined);
    const person = own[0].cells[columns.personAt ?? (isPersonsId ? idAt : -1)] ?? "";
    return { status: "found", ...people[0], ...(!isBlank(person) && { person }) };
  } catch (error) {
    if (error instanceof InputError) return { status: "refused", error };
    throw error;
  }
}

/** Which columns were read, for the user to check. */
function describeColumns({ headings }: Table, { ageUnit, sexAt }: PersonColumns, ageColumns: AgeColumns): string {
  const ages = [...new Set(ageColumns.values())].flatMap((at) => (at === undefined ? [] : quote(headings[at])));
  const age = ages.length === 0 ? "no age" : `the age in ${ageUnit} as ${ages.join(" or ")}`;
  const sex = sexAt === undefined ? "no sex" : `the sex as ${quote(headings[sexAt])}`;
  return `The table gives ${age}, and ${sex}.`;
}

/** The rules for children depend on the age, so a column that may hold it is not passed over in silence. */
function unreadAgeWarnings({ headings }: Table): Warning[] {
  const heading = headings.find((each) => wordsOf(each).some((word) => /^(sleep)?age(years?)?$/.test(word)));
  if (heading === undefined) return [];
  const message = `The column ${quote(heading)} was not read. If it is the age on the night, call it "age".`;
  return [{ code: "unread-age", message }];
}

function warningsOfAges(table: Table & Columns, columns: PersonColumns, ageColumns: AgeColumns): Warning[] {
  const { ageAt, ageUnit = "years" } = columns;
  if (ageAt === undefined) return unreadAgeWarnings(table);
  const count = [...ageColumns.values()].filter((at) => at === undefined).length;
  const message = `Nights with no age, as ${quote(table.headings[ageAt])} is of another visit: ${count}. If it holds for them too, call it "age".`;
  const ofVisits = count > 0 ? [{ code: "other-visit-age", message }] : [];
  return [...ofVisits, ...ageWarnings(table.cellsAt(ageAt), ageUnit)];
}

/** Each night's age and sex. The first sheet that has a night's row gives it. */
export function matchPeople(sheets: PeopleTable, nights: NamedNight[], options: MatchOptions = {}): PeopleMatch {
  const result: PeopleMatch = { people: nights.map(() => ({ status: "missing" })), notes: [], warnings: [] };
  const hasIdColumn = ({ headings }: Table): boolean => headings.includes(options.idColumn ?? "");
  for (const table of sheets.some(hasIdColumn) ? sheets.filter(hasIdColumn) : sheets) {
    const match = matchRows(table, nights, options);
    const columns = columnsIn(table);
    const ageColumns = ageColumnsOf(table, columns, match);
    const before = result.people;
    result.people = match.nights.map((night, at) =>
      before[at].status === "missing"
        ? personIn(table, { ...columns, ageAt: ageColumns.get(night) }, match.idAt ?? 0, night)
        : before[at],
    );
    if (result.people.every(({ status }, night) => status === before[night].status)) continue;
    result.notes.push(`${describeMatch(table, match)} ${describeColumns(table, columns, ageColumns)}`);
    result.warnings.push(...match.warnings, ...warningsOfAges(table, columns, ageColumns));
  }
  if (result.notes.length === 0) result.notes.push(`No column names any of the nights.${letteredNumberAdvice(nights)}`);
  return result;
}

/** Who the table says that each of some recordings is, were it a night by itself. */
export function peopleAt(sheets: PeopleTable, paths: string[], options: MatchOptions): (string | undefined)[] {
  const nights = paths.map((path) => ({ id: stemOf(path), path }));
  try {
    const { people } = matchPeople(sheets, nights, options);
    // Without such a column, a night has a person only if its row does not name it whole.
    const namesPeople = sheets.some((sheet) => columnsIn(sheet).personAt !== undefined);
    return people.map((each) => {
      const known = each.status === "found" ? [namesPeople ? each.person : undefined, each.age, each.sex] : [];
      return known.some((fact) => fact !== undefined) ? JSON.stringify(known) : undefined;
    });
  } catch (error) {
    // The table's faults are told when the nights are matched.
    if (error instanceof InputError) return [];
    throw error;
  }
}
