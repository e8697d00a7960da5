import { InputError } from "@sleepgate/edf-core";
import type { AnalysisOptions, Sex, Warning } from "@sleepgate/schemas";
import type { Row } from "@sleepgate/tables";
import { isBlank, parseSmallNumber, quote } from "@sleepgate/tables";

export type Person = Pick<AnalysisOptions, "age" | "sex">;

/** Where a table of people has the recording's name, the age and the sex. */
export interface PersonColumns {
  /** By its heading alone. `matchRows` goes by the values. */
  nameAt?: number;
  personAt?: number;
  ageAt?: number;
  sexAt?: number;
}

/** Each in order of preference. */
const NAME_COLUMNS = [
  /^(edf)?(file|filename|filepath|path)$|^(recording|record|night|edf)$/,
  /id$/,
  /^(subject|participant|patient|study|name)$/,
];
const PERSON_COLUMNS = [/^person(id)?$/, /^(subject|participant|patient)(id)?$|^nsrrid$/];
const AGE_COLUMNS = [/^(nsrr)?age(in)?(years?|yrs?)?$/, /^age(s\d|at(psg|study|recording|visit))$/];
const SEX_COLUMNS = [/^(nsrr)?sex$/, /^gender$/];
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

/** Public data sets hide the ages of the oldest, as "89+" or ">89". */
const CAPPED_AGE = /^(?:>=?|≥)\s*(?=\d)|(?<=\d)\s*\+$/;

const ageIn = (cell: string): number =>
  parseSmallNumber(cell.replace(/ ?(y|yrs?|years?)$/i, "").replace(CAPPED_AGE, ""));

/** What a reader should know of how a column of ages was taken. */
export function ageWarnings(cells: string[]): Warning[] {
  const warnings: Warning[] = [];
  const capped = cells.filter((cell) => CAPPED_AGE.test(cell) && ageIn(cell) >= 0);
  if (capped.length > 0) {
    const count = capped.length === 1 ? "One person" : `${capped.length} people`;
    const message = `An age of ${quote(capped[0])} was taken as ${ageIn(capped[0])}. ${count} may be older than that.`;
    warnings.push({ code: "age-capped", message });
  }
  const ages = cells.map(ageIn).filter(Number.isFinite);
  if (ages.length > 0 && ages.every((age) => age >= 0 && age <= 1)) {
    const message =
      "Every age lies between 0 and 1, and was taken as years. SleepFM's own table scales ages so: unless these are infants, give years.";
    warnings.push({ code: "ages-scaled", message });
  }
  return warnings;
}

/** The age and sex in a row. `table` is what an error calls the table, such as "demographics". */
export function personOf({ line, cells }: Row, { ageAt = -1, sexAt = -1 }: PersonColumns, table: string): Person {
  const ageCell = cells[ageAt] ?? "";
  const sexCell = cells[sexAt] ?? "";
  const age = ageIn(ageCell);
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
