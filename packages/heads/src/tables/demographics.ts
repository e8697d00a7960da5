import { InputError } from "@sleepgate/edf-core";
import { type Person, type PersonColumns, personOf } from "@sleepgate/nights";
import { ageUnitOf, quote } from "@sleepgate/tables";
import { codeKeys } from "../codes.ts";
import type { Plan } from "../plan/plan.ts";
import { type Column, codesIn, columnOf, withoutMissing } from "./column.ts";
import type { Matched } from "./match.ts";

type SexPlan = NonNullable<Plan["sex"]>;

/** What a table says of each night's age and sex. */
export interface Demographics {
  people: Person[];
  /** How the sex was read. Codes that the plan has yet to give are null. */
  sex: SexPlan | null;
  /** Why a column was not read. That stops a study, but a plan can still be drafted. */
  faults: InputError[];
}

const isNumber = (cell: string): boolean => /^-?\d/.test(cell);

function sexPlanOf({ heading, cells }: Column, planned?: SexPlan | null): SexPlan {
  const needsCodes = planned?.male === undefined && planned?.female === undefined && cells.some(isNumber);
  return { ...planned, column: heading, ...(needsCodes && { male: null, female: null }) };
}

/** The sexes in words, where the plan gives codes for them. */
function sexesIn(column: Column, { male, female }: SexPlan): string[] {
  if (male === undefined && female === undefined) return column.cells;
  if (male === null || female === null) {
    const example = `"sex": {"column": ${quote(column.heading)}, "male": 1, "female": 2}`;
    const remedy = `Write female or male, or give the codes in a plan, such as ${example}.`;
    throw column.refuse(
      Math.max(0, column.cells.findIndex(isNumber)),
      `Cohorts code that in different ways. ${remedy}`,
    );
  }
  const maleCodes = codeKeys(male);
  const femaleCodes = codeKeys(female);
  return codesIn(column).map((code, night) => {
    if (maleCodes.has(code) !== femaleCodes.has(code)) return maleCodes.has(code) ? "male" : "female";
    if (code === "") return code;
    throw column.refuse(night, 'List it under just one of "male", "female" and "missing" in the plan.');
  });
}

/** Each night's age and sex, as far as the table gives them. */
export function demographicsIn(table: Matched, plan: Plan): Demographics {
  const { sheet, roles, rowsOfNight } = table;
  const columnAt = (at?: number): Column | null =>
    at === undefined ? null : withoutMissing(columnOf(table, at), plan.missing);
  const faults: InputError[] = [];
  function read(columns: PersonColumns, cellsOf: () => string[]): Person[] {
    try {
      const lineOf = (night: number): number => sheet.lines[rowsOfNight[night][0]];
      return cellsOf().map((cell, night) => personOf({ line: lineOf(night), cells: [cell] }, columns, "outcomes"));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error);
      return [];
    }
  }
  const sexColumn = columnAt(roles.sex);
  const sex = sexColumn && sexPlanOf(sexColumn, plan.sex);
  const ageUnit = ageUnitOf(sheet.headings[roles.age ?? -1] ?? "");
  const ages = read({ ageAt: 0, ageUnit }, () => columnAt(roles.age)?.cells ?? []);
  const sexes = read({ sexAt: 0 }, () => (sexColumn && sex ? sexesIn(sexColumn, sex) : []));
  return { people: rowsOfNight.map((_, night) => ({ ...ages[night], ...sexes[night] })), sex, faults };
}
