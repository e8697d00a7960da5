import type { Warning } from "@sleepgate/edf-core";
import { quote } from "@sleepgate/tables";
import { type Fit, fitOf, type Naming } from "./fit.ts";
import { type Columns, chooseIdColumn, columnNamed, FIRST_COLUMNS } from "./id-column.ts";
import { EXACTNESS, keysOf, letteredNumbersOf, type NamedNight } from "./keys.ts";
import { personColumnsOf } from "./person.ts";
import { dateColumnOf, VisitOfNight, visitColumnOf } from "./visits.ts";

export interface MatchOptions {
  /** The heading of the column that names the nights. By default the values decide. */
  idColumn?: string;
  /** The heading of the column that tells a person's rows apart. By default one such as `visit` or `session`. */
  visitColumn?: string;
  /** What to tell the user when two columns fit as well. */
  remedy?: string;
}

/** What a table holds for one night. */
export interface NightRows {
  /** Several where the table repeats the night, or where nothing says which visit it is. */
  rows: number[];
  /** Where the night's person has rows, but all of other visits. */
  otherVisitRows: number[];
  /** Whether the id is the night's own name, and not that of its person. */
  isNamedWhole: boolean;
  /** Its id has several rows, be they the night's or not. */
  isIdRepeated?: boolean;
  /** Its row is its person's only possible one, but nothing shows that it is of this visit. */
  isVisitUnsure?: boolean;
  /** Where the night's name or folders give one. */
  visitNumber?: number;
}

export interface RowMatch {
  /** Null when no column names any of the nights. */
  idAt: number | null;
  /** Where one was used. */
  visitAt: number | null;
  nights: NightRows[];
  warnings: Warning[];
}

interface Visits {
  cells: string[];
  known: Set<string>;
}

const NO_ROWS: NightRows = { rows: [], otherVisitRows: [], isNamedWhole: false };

function rowsOfVisit({ key, rows }: Naming, visit: VisitOfNight, visits?: Visits): NightRows {
  const named = {
    isNamedWhole: key.exactness === EXACTNESS.whole,
    isIdRepeated: rows.length > 1,
    visitNumber: visit.number,
  };
  if (!visits || (key.text.includes("/") && rows.length === 1)) return { rows, otherVisitRows: [], ...named };
  const own = rows.filter((row) => visit.is(visits.cells[row]));
  const possible = own.length > 0 ? own : rows.filter((row) => !visit.isOtherThan(visits.cells[row], visits.known));
  const isVisitUnsure = possible.length === 1 && visit.isUnlike(visits.cells[possible[0]]);
  return { rows: possible, otherVisitRows: possible.length > 0 ? [] : rows, isVisitUnsure, ...named };
}

/** Under any heading, a column tells visits apart if the nights' names spell out its values, as with "pre" and "post". */
function spelledColumnOf(table: Columns, fit: Fit, nights: NamedNight[]): number | undefined {
  const undecided = fit.namings.flatMap((naming, night) =>
    naming && naming.rows.length > 1
      ? { rows: naming.rows, visit: new VisitOfNight(nights[night].path, naming.key.text) }
      : [],
  );
  function decidesMost(at: number): boolean {
    const cells = table.cellsAt(at);
    const decided = undecided.filter(
      ({ rows, visit }) => rows.filter((row) => visit.isSpeltOut(cells[row])).length === 1,
    );
    return decided.length > undecided.length / 2;
  }
  return [...table.columns.keys()].slice(0, FIRST_COLUMNS).find((at) => at !== fit.at && decidesMost(at));
}

/** One row may rightly serve all of a person's nights, but its age or its follow-up may be true of only one. */
function sharedRowWarnings(nights: NamedNight[], matched: NightRows[]): Warning[] {
  const withRows = [...nights.keys()].filter((night) => matched[night].rows.length === 1);
  const sharing = [...Map.groupBy(withRows, (night) => matched[night].rows[0]).values()].filter(
    ({ length }) => length > 1,
  );
  if (sharing.length === 0) return [];
  const [first, second] = sharing[0].map((night) => nights[night].id);
  const others = sharing.length > 1 ? `, and so do the nights of ${sharing.length - 1} more` : "";
  const remedy = "If they are of different visits, give each a row, and the table a column visit.";
  return [{ code: "shared-row", message: `The nights ${first} and ${second} share one row${others}. ${remedy}` }];
}

function unsureVisitWarnings(nights: NamedNight[], matched: NightRows[], { cells }: Visits): Warning[] {
  const unsure = [...nights.keys()].filter((night) => matched[night].isVisitUnsure);
  if (unsure.length === 0) return [];
  const [first] = unsure;
  const others = unsure.length > 1 ? `, and so it is with ${unsure.length - 1} more` : "";
  const message = `The night ${nights[first].id} was given the row of visit ${quote(cells[matched[first].rows[0]])}, though its path names its visit otherwise${others}. Check that they are the same visit.`;
  return [{ code: "unsure-visit", message }];
}

function idColumnOf(
  table: Columns,
  nights: NamedNight[],
  visitAt: number | undefined,
  options: MatchOptions,
): Fit | null {
  const keysOfNight = nights.map(keysOf);
  if (options.idColumn !== undefined) {
    const at = columnNamed(table, options.idColumn);
    const fit = fitOf(at, table.cellsAt(at), true, keysOfNight);
    // Row numbers would fit these as well, so they are tried only on the user's word.
    const lettered = fit.namedCount === 0 && letteredNumbersOf(nights);
    return lettered ? fitOf(at, fit.cells, true, lettered) : fit;
  }
  const { ageAt, sexAt } = personColumnsOf(table.columns);
  // "night" heads a visit's number in one table, and the night's name in another.
  const isNumbered = visitAt !== undefined && table.cellsAt(visitAt).every((cell) => /^\D*\d?$/.test(cell));
  const mayBeId = visitAt !== undefined && table.columns[visitAt] === "night" && (visitAt === 0 || !isNumbered);
  // Many people are recorded on one date, so that is an id only where it comes first.
  const dateAt = dateColumnOf(table.columns) || undefined;
  const others = [ageAt, sexAt, dateAt, mayBeId ? undefined : visitAt].filter((at) => at !== undefined);
  return chooseIdColumn(table, keysOfNight, others, options.remedy ?? "Say which to use with --id-column.");
}

/**
 * Finds each night's rows in a table of people, visits or nights. The values say which column names the nights, and
 * where a person has several rows, a column of visits picks the night's. It throws if two columns fit as well.
 *
 * @example
 * const { idAt, nights } = matchRows(table, [{ id: "shhs2-200001", path: "edfs/shhs2-200001.edf" }]);
 */
export function matchRows(table: Columns, nights: NamedNight[], options: MatchOptions = {}): RowMatch {
  const { visitColumn } = options;
  const headedAt = visitColumn === undefined ? visitColumnOf(table.columns) : columnNamed(table, visitColumn);
  const fit = idColumnOf(table, nights, headedAt, options);
  if (!fit) return { idAt: null, visitAt: null, nights: nights.map(() => NO_ROWS), warnings: [] };
  const hasRepeats = fit.namings.some((naming) => naming && naming.rows.length > 1);
  const isFree = (at?: number): boolean => at !== undefined && at !== fit.at;
  const unheadedAt =
    hasRepeats && !isFree(headedAt) ? [spelledColumnOf(table, fit, nights), dateColumnOf(table.columns)] : [];
  const visitAt = [headedAt, ...unheadedAt].find(isFree);
  const cells = visitAt === undefined ? undefined : table.cellsAt(visitAt);
  const visits = cells && { cells, known: new Set(cells) };
  const matched = fit.namings.map((naming, night) =>
    naming ? rowsOfVisit(naming, new VisitOfNight(nights[night].path, naming.key.text), visits) : NO_ROWS,
  );
  const warnings = [
    ...sharedRowWarnings(nights, matched),
    ...(visits ? unsureVisitWarnings(nights, matched, visits) : []),
  ];
  return { idAt: fit.at, visitAt: visitAt ?? null, nights: matched, warnings };
}

/** How the rows were matched, for the user to check. */
export function describeMatch({ headings }: Columns, { idAt, visitAt, nights }: RowMatch): string {
  if (idAt === null) return "No column names any of the nights.";
  const count = nights.filter(({ rows }) => rows.length > 0).length;
  const visit = visitAt === null ? "" : `, with ${quote(headings[visitAt])} for the visit,`;
  return `The column ${quote(headings[idAt])}${visit} names ${count} of ${nights.length} nights.`;
}

/** For a table that names none of the nights: how to match them by their numbers, or nothing if they have none. */
export function letteredNumberAdvice(nights: NamedNight[]): string {
  const [number] = letteredNumbersOf(nights)?.[0] ?? [];
  return number ? ` If ${number.text} stands for ${nights[0].id}, name the ids' column with --id-column.` : "";
}
