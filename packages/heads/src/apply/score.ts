import type { HeadFit, HeadScore, Sex } from "@sleepgate/schemas";

/** The part of a head that turns inputs into predictions. */
export type Formula = Pick<HeadFit, "intercept" | "coefficients" | "means" | "deviations" | "baselineHazard">;

/** Age and sex as a head takes them. What is unknown is NaN. */
export function demographicInputs(age: number | null, sex: Sex | null): [age: number, male: number] {
  return [age ?? Number.NaN, sex === null ? Number.NaN : Number(sex === "male")];
}

/** How far a night's score lies from that of the cohort's mean night. An unknown input counts as the mean. */
export function centredScore({ coefficients, means }: Formula, inputAt: (index: number) => number): number {
  let score = 0;
  for (let index = 0; index < coefficients.length; index++) {
    const input = inputAt(index);
    if (!Number.isNaN(input)) score += coefficients[index] * (input - means[index]);
  }
  return score;
}

/** The chance of the event by each horizon, under proportional hazards. */
export function risksOf({ baselineHazard }: Formula, score: number): HeadScore["risks"] {
  return baselineHazard.map(({ years, cumulative }) => ({
    years,
    probability: -Math.expm1(-Math.exp(Math.log(cumulative) + score)),
  }));
}

/** From log-odds. */
export function probabilityOf(score: number): number {
  return 1 / (1 + Math.exp(-score));
}
