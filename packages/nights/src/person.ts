import { InputError } from "@sleepgate/edf-core";
import type { AnalysisOptions, Sex } from "@sleepgate/schemas";
import type { Row } from "@sleepgate/tables";
import { isBlank, parseSmallNumber, quote } from "@sleepgate/tables";

export type Person = Pick<AnalysisOptions, "age" | "sex">;

/** Where a table of people has the recording's name, the age and the sex. */
export interface PersonColumns {
  nameAt?: number;
  ageAt?: number;
  sexAt?: number;
}

/** Each in order of preference. */
const NAME_COLUMNS = [
  /^(edf)?(file|filename|filepath|path)$|^(recording|record|night|edf)$/,
  /id$/,
  /^(subject|participant|patient|study|name)$/,
];
const AGE_COLUMNS = [/^(nsrr)?age(in)?(years?|yrs?)?$/, /^age(s\d|at(psg|study|recording|visit))$/];
const SEX_COLUMNS = [/^(nsrr)?sex$/, /^gender$/];
const SEXES: [Sex, RegExp][] = [
  ["female", /^(f|w|female|woman|weiblich|femme|f[eé]minin)\.?$/i],
  ["male", /^(m|male|man|männlich|homme|masculin)\.?$/i],
];

export function personColumnsOf(columns: string[]): PersonColumns {
  const find = (patterns: RegExp[]): number | undefined =>
    patterns.map((pattern) => columns.findIndex((column) => pattern.test(column))).find((at) => at >= 0);
  return { nameAt: find(NAME_COLUMNS), ageAt: find(AGE_COLUMNS), sexAt: find(SEX_COLUMNS) };
}

/** The age and sex in a row. `table` is what an error calls the table, such as "demographics". */
export function personOf({ line, cells }: Row, { ageAt = -1, sexAt = -1 }: PersonColumns, table: string): Person {
  const ageCell = cells[ageAt] ?? "";
  const sexCell = cells[sexAt] ?? "";
  const age = parseSmallNumber(ageCell.replace(/ ?(y|yrs?|years?)$/i, ""));
  const [sex] = SEXES.find(([, pattern]) => pattern.test(sexCell)) ?? [];
  const refuse = (fault: string): InputError =>
    new InputError(`bad-${table}`, `Line ${line} of the ${table} has ${fault}`);
  if (!isBlank(ageCell) && !(age >= 0 && age <= 120)) {
    throw refuse(`${quote(ageCell)} as an age. Write years from 0 to 120, or leave the cell empty.`);
  }
  if (!sex && !isBlank(sexCell) && !/^([xuo]|other|not reported)$/i.test(sexCell)) {
    throw refuse(`${quote(sexCell)} as a sex, and cohorts code it in different ways. Write female or male.`);
  }
  return { ...(age >= 0 && { age }), ...(sex && { sex }) };
}
