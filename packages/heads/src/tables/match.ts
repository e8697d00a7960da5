import { isUtf8 } from "node:buffer";
import {
  ageColumnOfVisit,
  ageWarnings,
  letteredNumberAdvice,
  matchRows,
  personColumnsOf,
  type RowMatch,
} from "@sleepgate/nights";
import type { Warning } from "@sleepgate/schemas";
import { ageUnitOf, CODE_PAGES, quote } from "@sleepgate/tables";
import type { Place } from "../nights.ts";
import type { Plan } from "../plan/plan.ts";
import { columnAt, readSheet, type Sheet, type TableFile, tableError, withTableName } from "./sheet.ts";

/** Where a table says whom a row is about. */
export interface Roles {
  id: number;
  visit?: number;
  person?: number;
  age?: number;
  sex?: number;
}

/** A table, with the rows that name each night. */
export interface Matched {
  sheet: Sheet;
  roles: Roles;
  rowsOfNight: number[][];
  unmatchedRows: { table: string; line: number; id: string }[];
  warnings: Warning[];
}

const ID_REMEDY = 'Say which to use with --id-column, or as "id" in a plan.';
const VISIT_REMEDY = 'If the rows hold for any visit, give a plan with "visit": null.';

/** The column that has every night's age. Where each visit has its own, the nights must all be of one visit. */
function commonAgeColumn(columns: string[], ageAt: number | undefined, { nights }: RowMatch): number | undefined {
  const named = nights.filter(({ rows, otherVisitRows }) => rows.length + otherVisitRows.length > 0);
  const [first, ...others] = new Set(named.map(({ visitNumber }) => ageColumnOfVisit(columns, ageAt, visitNumber)));
  return others.length === 0 ? first : undefined;
}

function otherVisitAgeWarnings({ columns, headings }: Sheet, { id, age }: Roles, plan: Plan): Warning[] {
  const { ageAt } = personColumnsOf(columns.with(id, ""));
  if (ageAt === undefined || age !== undefined || plan.age !== undefined) return [];
  const message = `The ages are the results' own, since ${quote(headings[ageAt])} is not of every night's visit. To use it, name it as "age" in a plan.`;
  return [{ code: "other-visit-age", message }];
}

function rolesOf(sheet: Sheet, plan: Plan, id: number, found: RowMatch): Roles {
  const columns = sheet.columns.with(id, "");
  const { personAt, ageAt, sexAt } = personColumnsOf(columns);
  const hasRowPerVisit = found.visitAt !== null && found.nights.some(({ isIdRepeated }) => isIdRepeated);
  function placeOf(planned: string | null | undefined, guessed?: number): number | undefined {
    if (planned === undefined) return guessed;
    return planned === null ? undefined : columnAt(sheet, planned);
  }
  return {
    id,
    visit: found.visitAt ?? undefined,
    person: placeOf(plan.person, personAt ?? (hasRowPerVisit ? id : undefined)),
    age: placeOf(plan.age, commonAgeColumn(columns, ageAt, found)),
    sex: placeOf(plan.sex === null ? null : plan.sex?.column, sexAt),
  };
}

/** Follow-up that was counted from one visit is not that of another visit's night. */
function otherVisitWarnings({ nights }: RowMatch, plan: Plan): Warning[] {
  const count = nights.filter(({ otherVisitRows }) => otherVisitRows.length > 0).length;
  const message = `Nights left out, as their person has rows only of other visits: ${count}. ${VISIT_REMEDY}`;
  return count > 0 && plan.visit !== null ? [{ code: "other-visit", message }] : [];
}

/** The numbers from 1 are in any cohort's names, so they fit whether or not they are its ids. */
function rowNumberWarnings(sheet: Sheet, { idAt, nights }: RowMatch, plan: Plan): Warning[] {
  if (idAt === null || plan.id !== undefined || nights.some(({ isNamedWhole }) => isNamedWhole)) return [];
  const ids = sheet.cellsAt(idAt);
  if (!ids.every((id) => Number(id) <= ids.length)) return [];
  const message = `Nights were matched by the number in their names with ${quote(sheet.headings[idAt])}, which may only count the rows. If it is their id, say so with --id-column.`;
  return [{ code: "matched-by-number", message }];
}

function match(sheet: Sheet, places: Place[], plan: Plan): Matched {
  const options = { idColumn: plan.id, visitColumn: plan.visit ?? undefined, remedy: ID_REMEDY };
  let found: RowMatch;
  try {
    found = matchRows(sheet, places, options);
  } catch (error) {
    throw withTableName(sheet.name, error);
  }
  const id = found.idAt ?? personColumnsOf(sheet.columns).nameAt ?? 0;
  const roles = rolesOf(sheet, plan, id, found);
  const rowsOfNight = found.nights.map(({ rows, otherVisitRows }) =>
    plan.visit === null && rows.length === 0 ? otherVisitRows : rows,
  );
  const used = new Set(rowsOfNight.flat());
  const unmatchedRows = sheet
    .cellsAt(id)
    .flatMap((cell, row) => (used.has(row) ? [] : { table: sheet.name, line: sheet.lines[row], id: cell }));
  const warnings = [
    ...found.warnings,
    ...rowNumberWarnings(sheet, found, plan),
    ...otherVisitWarnings(found, plan),
    ...otherVisitAgeWarnings(sheet, roles, plan),
    ...(roles.age === undefined ? [] : ageWarnings(sheet.cellsAt(roles.age), ageUnitOf(sheet.headings[roles.age]))),
  ];
  return { sheet, roles, rowsOfNight, unmatchedRows, warnings };
}

/** Reads a table and finds each night's rows. A file does not say its code page, but only the right one spells the ids. */
export async function matchTable(file: TableFile, places: Place[], plan: Plan): Promise<Matched> {
  const [likeliest, ...others] = CODE_PAGES;
  let best = match(await readSheet(file, likeliest, plan.id), places, plan);
  for (const codePage of others) {
    if (!best.unmatchedRows.some(({ id }) => /\P{ASCII}/u.test(id)) || isUtf8(file.bytes)) break;
    const sheet = await readSheet(file, codePage, plan.id).catch(() => best.sheet);
    const other = match(sheet, places, plan);
    if (other.unmatchedRows.length < best.unmatchedRows.length) best = other;
  }
  if (best.rowsOfNight.some((rows) => rows.length > 0)) return best;
  const otherVisit = best.warnings.find(({ code }) => code === "other-visit");
  const heading = quote(best.sheet.headings[best.roles.id]);
  const remedy = `Write there a recording's name or its results folder's, such as ${places[0].id}.${letteredNumberAdvice(places)}`;
  throw tableError(file.name, otherVisit?.message ?? `No row's ${heading} names any of the nights. ${remedy}`);
}
