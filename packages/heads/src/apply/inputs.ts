import { type Covariate, DEMOGRAPHIC_INPUTS, type Sex } from "@sleepgate/schemas";
import { codeKey } from "../codes.ts";

/** A number, the name of a category, or null where it is unknown. */
export type CovariateValue = number | string | null;

/** Age and sex as a head takes them. What is unknown is NaN. */
export function demographicInputs(age: number | null, sex: Sex | null): [age: number, male: number] {
  return [age ?? Number.NaN, sex === null ? Number.NaN : Number(sex === "male")];
}

/** A covariate as a head takes it. A value that is unknown, or in none of the categories, gives NaN. */
export function covariateInputs({ levels }: Covariate, value: CovariateValue = null): number[] {
  const key = codeKey(value ?? "");
  if (!levels) return [typeof value === "number" ? value : Number(key || Number.NaN)];
  return levels.slice(1).map((level) => (levels.includes(key) ? Number(level === key) : Number.NaN));
}

/** How many of a head's inputs come before the model's. */
export function knownInputCount(covariates: Covariate[] = []): number {
  return covariates.reduce((count, covariate) => count + covariateInputs(covariate).length, DEMOGRAPHIC_INPUTS);
}
