import { DEMOGRAPHIC_INPUTS } from "@sleepgate/schemas";
import {
  breslowHazard,
  mean,
  pick,
  ridgePath,
  standardDeviation,
  type Target,
  tabulate,
  targetAt,
  valueAt,
} from "@sleepgate/stats";
import { centredScore, type Formula } from "../apply/score.ts";

/**
 * For age and sex, and for the model's own score. It weighs about as much as one event, so it barely shrinks them,
 * yet keeps them finite when they separate the outcomes.
 */
export const LIGHT_PENALTY = 1;

/** A 32-bit float has seven digits, so an input that varies less than this, relative to its size, is constant. */
const LEAST_VARIATION = 1e-7;

/** What a head is learnt from: a column for each input, beginning with age and sex, and the rows to use. */
export interface Training {
  inputs: Float64Array[];
  target: Target;
  rows: number[];
}

function standardise(values: Float64Array): { centre: number; deviation: number; column: Float64Array } {
  const known = values.some(Number.isNaN) ? values.filter((value) => !Number.isNaN(value)) : values;
  const centre = mean(known);
  const deviation = standardDeviation(known);
  // The mean of an input that is not used is not kept either: it may be the age of the one person who has one.
  const varies = deviation > LEAST_VARIATION * Math.abs(centre);
  if (!varies) return { centre: 0, deviation: 0, column: new Float64Array(values.length) };
  const column = tabulate(values.length, (row) => (Number.isNaN(values[row]) ? 0 : (values[row] - centre) / deviation));
  return { centre, deviation, column };
}

/**
 * Fits at one penalty after another, or gives null where the fit does not settle. Inputs are standardised by the
 * training rows alone, so that nothing of the others leaks in.
 */
export function formulaPath(
  { inputs, target, rows }: Training,
  tolerance?: number,
): (penalty: number) => Formula | null {
  const standardised = inputs.map((input) => standardise(pick(input, rows)));
  const means = standardised.map(({ centre }) => centre);
  const deviations = standardised.map(({ deviation }) => deviation);
  const columns = standardised.map(({ column }) => column);
  const fit = ridgePath(columns, targetAt(target, rows), tolerance);
  return (penalty) => {
    const fitted = fit(inputs.map((_, index) => (index < DEMOGRAPHIC_INPUTS ? LIGHT_PENALTY : penalty)));
    if (!fitted.converged) return null;
    const coefficients = fitted.coefficients.map((value, index) => (value === 0 ? 0 : value / deviations[index]));
    return { intercept: fitted.intercept, coefficients, means, deviations, baselineHazard: [] };
  };
}

/** The scores of the given rows, less the intercept. */
export function centredScores(formula: Formula, inputs: Float64Array[], rows: number[]): Float64Array {
  return tabulate(rows.length, (at) => centredScore(formula, (index) => inputs[index][rows[at]]));
}

/** Thrown when the data allow no best fit. It ends the study of one outcome, and of no other. */
export class NoFit extends Error {
  constructor() {
    super("The fit did not settle. Look for a night or a value that is far from all the others.");
  }
}

/** Fits at one penalty, with the baseline hazard at each horizon. */
export function fitFormula(training: Training, penalty: number, horizons: number[]): Formula {
  const formula = formulaPath(training)(penalty);
  if (!formula) throw new NoFit();
  if (training.target.kind !== "time-to-event" || horizons.length === 0) return formula;
  const { inputs, target, rows } = training;
  const followUp = { times: pick(target.times, rows), events: pick(target.events, rows) };
  const hazard = breslowHazard(followUp, centredScores(formula, inputs, rows));
  return { ...formula, baselineHazard: horizons.map((years) => ({ years, cumulative: valueAt(hazard, years) })) };
}
