import {
  breslowHazard,
  type FollowUp,
  followUpAt,
  mean,
  pick,
  ridgePath,
  standardDeviation,
  type Target,
  tabulate,
  targetAt,
  valueAt,
} from "@sleepgate/stats";
import { centredScore, type Formula, probabilityOf } from "../apply/score.ts";
import { type Design, inputsOf } from "./design.ts";

/**
 * For what is known, and for the model's own score. It weighs about as much as one event, so it barely shrinks them,
 * yet keeps them finite when they separate the outcomes.
 */
export const LIGHT_PENALTY = 1;

/** A 32-bit float has seven digits, so an input that varies less than this, relative to its size, is constant. */
const LEAST_VARIATION = 1e-7;
/** Two hazards are taken to keep their ratio within a step, so there are this many steps from one horizon to the next. */
const STEPS_PER_HORIZON = 24;
/** Each brings the mean probability closer to the observed share, and a few are enough for any real cohort. */
const RECENTRING_STEPS = 30;

/** What a head is learnt from: its columns, and the rows to use. */
export interface Training {
  design: Design;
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
  { design, target, rows }: Training,
  tolerance?: number,
): (penalty: number) => Formula | null {
  const inputs = inputsOf(design);
  const standardised = inputs.map((input) => standardise(pick(input, rows)));
  const means = standardised.map(({ centre }) => centre);
  const deviations = standardised.map(({ deviation }) => deviation);
  const columns = standardised.map(({ column }) => column);
  const fit = ridgePath(columns, targetAt(target, rows), tolerance);
  return (penalty) => {
    const fitted = fit(inputs.map((input) => (design.sleep.includes(input) ? penalty : LIGHT_PENALTY)));
    if (!fitted.converged) return null;
    const coefficients = fitted.coefficients.map((value, index) => (value === 0 ? 0 : value / deviations[index]));
    return { intercept: fitted.intercept, coefficients, means, deviations, baselineHazard: [] };
  };
}

/** The scores of the given rows, less the intercept, by the inputs from `first` on. */
export function centredScores(formula: Formula, design: Design, rows: number[], first = 0): Float64Array {
  const inputs = inputsOf(design);
  return tabulate(rows.length, (at) => centredScore(formula, (index) => inputs[index][rows[at]], first));
}

/** Thrown when the data allow no best fit. It ends the study of one outcome, and of no other. */
export class NoFit extends Error {
  constructor() {
    super("The fit did not settle. Look for a night or a value that is far from all the others.");
  }
}

/** A new night belongs to none of the sites, so their terms go, and the formula stands for all of them together. */
function withoutSites(formula: Formula, { design, target, rows }: Training): Formula {
  if (design.sites.length === 0) return formula;
  const kept = (values: number[]): number[] => values.slice(0, -design.sites.length);
  const { coefficients, means, deviations } = formula;
  const pooled = { ...formula, coefficients: kept(coefficients), means: kept(means), deviations: kept(deviations) };
  if (target.kind !== "binary") return pooled;
  // The mean of the sites' log-odds is not the log-odds of their mean.
  const logOdds = (share: number): number => Math.log(share / (1 - share));
  const observed = logOdds(mean(pick(target.events, rows)));
  const scores = centredScores(pooled, design, rows);
  for (let step = 0; step < RECENTRING_STEPS; step++) {
    pooled.intercept += observed - logOdds(mean(scores.map((score) => probabilityOf(pooled.intercept + score))));
  }
  return pooled;
}

function fitCoefficients(training: Training, penalty: number): Formula {
  const formula = formulaPath(training)(penalty);
  if (!formula) throw new NoFit();
  return withoutSites(formula, training);
}

/** The cumulative hazard at a score of 0, over all sites. */
function baselineHazardOf(
  formula: Formula,
  design: Design,
  followUp: FollowUp,
  rows: number[],
): (years: number) => number {
  const curve = breslowHazard(followUpAt(followUp, rows), centredScores(formula, design, rows));
  return (years) => valueAt(curve, years);
}

function stepsUpTo(horizons: number[]): number[] {
  return horizons.flatMap((years, index) => {
    const stepYears = (years - (horizons[index - 1] ?? 0)) / STEPS_PER_HORIZON;
    return Array.from({ length: STEPS_PER_HORIZON }, (_, step) => years - (STEPS_PER_HORIZON - 1 - step) * stepYears);
  });
}

/** Fits at one penalty, with the baseline hazard at each horizon. A competing event gets a fit of the same form. */
export function fitFormula(training: Training, penalty: number, horizons: number[]): Formula {
  const { design, target, rows } = training;
  const formula = fitCoefficients(training, penalty);
  if (target.kind !== "time-to-event" || horizons.length === 0) return formula;
  const hazardBy = baselineHazardOf(formula, design, target, rows);
  const baselineHazard = horizons.map((years) => ({ years, cumulative: hazardBy(years) }));
  if (!target.competing) return { ...formula, baselineHazard };

  const otherTarget = { ...target, events: target.competing, competing: undefined };
  const other = fitCoefficients({ design, target: otherTarget, rows }, penalty);
  const otherHazardBy = baselineHazardOf(other, design, otherTarget, rows);
  const hazards = stepsUpTo(horizons).map((years) => ({
    years,
    own: hazardBy(years),
    competing: otherHazardBy(years),
  }));
  return { ...formula, baselineHazard, competing: { coefficients: other.coefficients, hazards } };
}
