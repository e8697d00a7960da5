import type { HeadFit, HeadScore } from "@sleepgate/schemas";

/** The part of a head that turns inputs into predictions. */
export type Formula = Omit<HeadFit, "method" | "penalty" | "reach" | "validation">;
type InputAt = (index: number) => number;

/**
 * How far a night's score lies from that of the cohort's mean night, by the inputs from `first` on. An unknown input
 * counts as the mean.
 */
export function centredScore(
  { coefficients, means }: Pick<Formula, "coefficients" | "means">,
  inputAt: InputAt,
  first = 0,
): number {
  let score = 0;
  for (let index = first; index < coefficients.length; index++) {
    const input = inputAt(index);
    if (!Number.isNaN(input)) score += coefficients[index] * (input - means[index]);
  }
  return score;
}

/** A baseline of 0 stays 0, even for a score so high that its own exponential overflows. */
const hazardAt = (baseline: number, score: number): number => Math.exp(Math.log(baseline) + score);

/** The cumulative incidence after each step. Those who leave in a step are shared out by the two hazards. */
function incidences(
  { hazards }: NonNullable<Formula["competing"]>,
  score: number,
  otherScore: number,
): HeadScore["risks"] {
  let free = 1;
  let probability = 0;
  return hazards.map(({ years, own, competing }, step) => {
    const ownHazard = hazardAt(own - (hazards[step - 1]?.own ?? 0), score);
    const otherHazard = hazardAt(competing - (hazards[step - 1]?.competing ?? 0), otherScore);
    const leaving = -free * Math.expm1(-ownHazard - otherHazard);
    probability += (leaving * ownHazard) / (ownHazard + otherHazard) || 0;
    free -= leaving;
    return { years, probability };
  });
}

/** The chance of the event by each horizon, under proportional hazards. */
export function risksOf(formula: Formula, score: number, inputAt: InputAt): HeadScore["risks"] {
  const { baselineHazard, competing, means } = formula;
  if (!competing) {
    return baselineHazard.map(({ years, cumulative }) => ({
      years,
      probability: -Math.expm1(-hazardAt(cumulative, score)),
    }));
  }
  const otherScore = centredScore({ coefficients: competing.coefficients, means }, inputAt);
  const isHorizon = (years: number): boolean => baselineHazard.some((horizon) => horizon.years === years);
  return incidences(competing, score, otherScore).filter(({ years }) => isHorizon(years));
}

/** From log-odds. */
export function probabilityOf(score: number): number {
  return 1 / (1 + Math.exp(-score));
}
