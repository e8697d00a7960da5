import type { HeadFit } from "@sleepgate/schemas";
import { centredScore, type Formula } from "./score.ts";

/** Half of a usual night's inputs lie within 0.7 standard deviations of the cohort's mean. Other equipment moves them all. */
const SHIFTED_DEVIATIONS = 2;
/** Chance alone moves a few inputs further than it moves many, by up to this over the root of their number. */
const CHANCE_DEVIATIONS = 2.5;
/** With fewer inputs, a shift cannot be told from one high value. */
const LEAST_INPUTS_FOR_SHIFT = 3;
/** For a file that does not say how far its own cohort reached. A usual night lies about 1 standard deviation out. */
const DEFAULT_REACH = { distance: 4, score: Number.POSITIVE_INFINITY };

/** How many of the cohort's standard deviations an input lies from its mean. 0 for one that the head does not use. */
export function deviationsOf({ means, deviations }: Formula, index: number, input: number): number {
  return deviations[index] > 0 ? (input - means[index]) / deviations[index] : 0;
}

/** How far what the model made of a night lies from the cohort's mean night. */
export interface Remoteness {
  /** In standard deviations, for each of the model's inputs that the head uses. */
  distances: number[];
  /** Their root mean square. */
  distance: number;
  /** Their part of the score, without its sign. */
  score: number;
}

/** The model's inputs are the last of a formula's. */
export function remotenessOf(formula: Formula, modelInputs: number[]): Remoteness {
  const first = formula.coefficients.length - modelInputs.length;
  const distances = modelInputs
    .map((input, at) => Math.abs(deviationsOf(formula, first + at, input)))
    .filter((_, at) => formula.deviations[first + at] > 0);
  return {
    distances,
    distance: Math.hypot(...distances) / Math.sqrt(distances.length || 1),
    score: Math.abs(centredScore(formula, (index) => modelInputs[index - first], first)),
  };
}

/** How many standard deviations out so many inputs seldom lie by chance. */
export function shiftedBeyond(inputCount: number): number {
  return Math.max(SHIFTED_DEVIATIONS, 1 + CHANCE_DEVIATIONS / Math.sqrt(inputCount || 1));
}

/** Whether most of a night's inputs are shifted, or some lie further out than any did in the cohort. */
export function isFarFromCohort(fit: HeadFit, modelInputs: number[]): boolean {
  const { distances, distance, score } = remotenessOf(fit, modelInputs);
  const count = distances.length;
  const shift = shiftedBeyond(count);
  const isShifted = count >= LEAST_INPUTS_FOR_SHIFT && distances.filter((each) => each > shift).length > count / 2;
  const { reach = DEFAULT_REACH } = fit;
  return isShifted || distance > reach.distance || score > reach.score;
}
