import { InputError } from "@sleepgate/edf-core";
import type { AnalysisOptions, Sex } from "@sleepgate/schemas";
import { isBlank, MOST_YEARS, quote, type Row, type TimeUnit, UNITS_PER_YEAR } from "@sleepgate/tables";
import { ageIn } from "./age.ts";

export type Person = Pick<AnalysisOptions, "age" | "sex">;

/** Where a table of people has the recording's name, the age and the sex. */
export interface PersonColumns {
  /** By its heading alone. `matchRows` goes by the values. */
  nameAt?: number;
  personAt?: number;
  ageAt?: number;
  /** By default years. */
  ageUnit?: TimeUnit;
  sexAt?: number;
}

/** Each in order of preference. */
const NAME_COLUMNS = [
  /^(edf)?(file|filename|filepath|path)$|^(recording|record|night|edf)$/,
  /id$/,
  /^(subject|participant|patient|study|name)$/,
];
const PERSON_COLUMNS = [/^person(id)?$/, /^(subject|participant|patient)(id)?$|^nsrrid$/];
const AGE_COLUMNS = [
  /^(nsrr)?age(in)?(years?|yrs?|y)?$/,
  /^age((at)?(s|v|visit)\d|(at)?(psg|(sleep)?study|recording|visit))(in)?(years?|yrs?)?$/,
  /^age((at)?(psg|(sleep)?study|recording|visit))?(in)?(months?|mos?|mths?|weeks?|wks?|days?)$/,
  /^(alter|âge)$/,
];
const SEX_COLUMNS = [/^(nsrr)?sex$/, /^gender$/, /^(geschlecht|sexe)$/];
const SEXES: [Sex, RegExp][] = [
  ["female", /^(f|w|female|woman|weiblich|femme|f[eé]minin)\.?$/i],
  ["male", /^(m|male|man|männlich|homme|masculin)\.?$/i],
];

export function personColumnsOf(columns: string[]): PersonColumns {
  const find = (patterns: RegExp[]): number | undefined =>
    patterns.map((pattern) => columns.findIndex((column) => pattern.test(column))).find((at) => at >= 0);
  return {
    nameAt: find(NAME_COLUMNS),
    personAt: find(PERSON_COLUMNS),
    ageAt: find(AGE_COLUMNS),
    sexAt: find(SEX_COLUMNS),
  };
}

/** The age and sex in a row. `table` is what an error calls the table, such as "demographics". */
export function personOf({ line, cells }: Row, columns: PersonColumns, table: string): Person {
  const { ageAt = -1, ageUnit = "years", sexAt = -1 } = columns;
  const ageCell = cells[ageAt] ?? "";
  const sexCell = cells[sexAt] ?? "";
  const age = ageIn(ageCell, ageUnit);
  const [sex] = SEXES.find(([, pattern]) => pattern.test(sexCell)) ?? [];
  const refuse = (fault: string): InputError =>
    new InputError(`bad-${table}`, `Line ${line} of the ${table} has ${fault}`);
  if (!isBlank(ageCell) && !(age >= 0 && age <= MOST_YEARS)) {
    throw refuse(
      `${quote(ageCell)} as an age. Write ${ageUnit} from 0 to ${Math.round(MOST_YEARS * UNITS_PER_YEAR[ageUnit])}, or leave the cell empty.`,
    );
  }
  if (!sex && !isBlank(sexCell) && !/^([xuo]|other|not reported)$/i.test(sexCell)) {
    throw refuse(`${quote(sexCell)} as a sex, and cohorts code it in different ways. Write female or male.`);
  }
  return { ...(age >= 0 && { age }), ...(sex && { sex }) };
}

const VISIT_AGE = /^age(?:at)?(?:s|v|visit)(\d)(?!\d)/;

/**
 * Some cohorts keep each visit's age in a column of its own, as in age_s1 and age_s2. If `ageAt` is such a column, this
 * is the one of the given visit, or undefined if the table lacks it.
 */
export function ageColumnOfVisit(columns: string[], ageAt?: number, visitNumber?: number): number | undefined {
  const visitOf = (column = ""): string | undefined => VISIT_AGE.exec(column)?.[1];
  if (visitNumber === undefined || !visitOf(columns[ageAt ?? -1])) return ageAt;
  const at = columns.findIndex((column) => visitOf(column) === String(visitNumber));
  return at >= 0 ? at : undefined;
}
