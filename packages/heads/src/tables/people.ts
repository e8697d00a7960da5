import { type Person, personOf, recordingKeyOf } from "@sleepgate/nights";
import { tabulate } from "@sleepgate/stats";
import { isBlank, quote } from "@sleepgate/tables";
import { codeKeys } from "../codes.ts";
import type { Night } from "../nights.ts";
import type { Plan } from "../plan/plan.ts";
import { type Column, codesIn, columnOf, withoutMissing } from "./column.ts";
import type { Matched } from "./match.ts";

/** More results alike than this are not copies of a file, but a model that cannot tell the nights apart. */
const MOST_COPIES = 5;

/** The sexes in words, where the plan gives codes for them. */
function sexesIn(column: Column, { male, female }: NonNullable<Plan["sex"]>): string[] {
  if (male === undefined && female === undefined) return column.cells;
  const [maleCodes, femaleCodes] = [male, female].map(codeKeys);
  return codesIn(column).map((code, night) => {
    if (maleCodes.has(code) !== femaleCodes.has(code)) return maleCodes.has(code) ? "male" : "female";
    if (code === "") return code;
    throw column.refuse(night, 'List it under just one of "male", "female" and "missing" in the plan.');
  });
}

function refuseSexCodes(column: Column): void {
  const night = column.cells.findIndex((cell) => /^\d/.test(cell));
  if (night < 0) return;
  const example = `"sex": {"column": ${quote(column.heading)}, "male": 1, "female": 2}`;
  throw column.refuse(
    night,
    `Cohorts code that in different ways. Write female or male, or give a plan with such as ${example}.`,
  );
}

/** Each night's age and sex, as far as the table gives them. */
export function demographicsIn(table: Matched, plan: Plan): Person[] {
  const { sheet, roles, rowsOfNight } = table;
  const columnAt = (at?: number): Column | null =>
    at === undefined ? null : withoutMissing(columnOf(table, at), plan.missing);
  const ages = columnAt(roles.age)?.cells;
  const sexColumn = columnAt(roles.sex);
  const sexes = sexColumn && sexesIn(sexColumn, plan.sex ?? { column: sexColumn.heading });
  if (sexColumn && sexes) refuseSexCodes({ ...sexColumn, cells: sexes });
  return rowsOfNight.map(([row], night) => {
    const cells = [ages?.[night] ?? "", sexes?.[night] ?? ""];
    return personOf({ line: sheet.lines[row], cells }, { ageAt: 0, sexAt: 1 }, "outcomes");
  });
}

function groupsOf<Key>(keys: (Key | undefined)[]): number[][] {
  const known = [...keys.keys()].filter((night) => keys[night] !== undefined);
  return [...Map.groupBy(known, (night) => keys[night]).values()].filter((group) => group.length > 1);
}

/** The nights that are one recording under several names. */
export function copiesIn(nights: Night[]): number[][] {
  const keys = nights.map(({ sha256, embedding }) => `${sha256} ${embedding.subarray(0, 8)}`);
  return groupsOf(keys).filter((group) => group.length <= MOST_COPIES);
}

/** The nights that a table of nights gave to one person. */
export function namesakesIn(nights: Night[]): number[][] {
  return groupsOf(nights.map(({ columns }) => columns?.person || undefined));
}

/** The nights that share a row, or whose rows name the same person. */
export function relativesIn(table: Matched): number[][] {
  const { roles, rowsOfNight } = table;
  const names = roles.person === undefined ? [] : columnOf(table, roles.person).cells;
  return [
    ...groupsOf(rowsOfNight.map(([row]) => row)),
    ...groupsOf(names.map((name) => (isBlank(name) ? undefined : recordingKeyOf(name)))),
  ];
}

/** A number for each night, which it shares with every night that the groups link it to. */
export function numberPeople(nightCount: number, groups: number[][]): Float64Array {
  const links = Array.from({ length: nightCount }, (_, night) => night);
  function rootOf(night: number): number {
    let root = night;
    while (links[root] !== root) root = links[root];
    return root;
  }
  for (const [first, ...others] of groups) for (const other of others) links[rootOf(other)] = rootOf(first);
  return tabulate(nightCount, rootOf);
}
