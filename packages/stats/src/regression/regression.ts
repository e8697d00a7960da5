import { checkColumn, checkLabels } from "../arguments.ts";
import { mean, type Numbers, pick, tabulate } from "../summaries.ts";
import { type FollowUp, followUpAt } from "../survival/follow-up.ts";
import { coxLikelihood } from "./cox.ts";
import { type Likelihood, linearLikelihood, logisticLikelihood } from "./likelihood.ts";
import { Newton } from "./newton.ts";

/** What is predicted. Its kind decides the regression: Cox, logistic or linear. */
export type Target =
  | ({ kind: "time-to-event" } & FollowUp)
  | { kind: "binary"; events: Numbers }
  | { kind: "continuous"; values: Numbers };

/** A row's score is the intercept plus the sum of coefficient × input. */
export interface Regression {
  /** 0 for Cox, whose baseline hazard takes its place. */
  intercept: number;
  coefficients: number[];
  /** False when there is no best fit, as when columns with no penalty repeat each other or separate the outcomes. */
  converged: boolean;
}

/** Far below what any data can tell, and well above rounding. */
const TOLERANCE = 1e-10;

/** The target at the given rows. */
export function targetAt(target: Target, rows: Numbers): Target {
  if (target.kind === "continuous") return { ...target, values: pick(target.values, rows) };
  if (target.kind === "binary") return { ...target, events: pick(target.events, rows) };
  return { kind: target.kind, ...followUpAt(target, rows) };
}

/** Gives how well any scores explain the target. */
export function likelihoodOf(target: Target): Likelihood {
  if (target.kind === "time-to-event") return coxLikelihood(target);
  return target.kind === "binary" ? logisticLikelihood(target.events) : linearLikelihood(target.values);
}

function rowCountOf(target: Target): number {
  return target.kind === "continuous" ? target.values.length : target.events.length;
}

/** Such a column tells no two rows apart, and is left out of a fit. */
export function isConstant(column: Numbers): boolean {
  for (let row = 1; row < column.length; row++) if (column[row] !== column[0]) return false;
  return true;
}

/** As `fitRegression`, for one set of penalties after another. Each fit starts from the last. */
export function ridgePath(
  columns: Numbers[],
  target: Target,
  tolerance = TOLERANCE,
): (penalties: Numbers) => Regression {
  const rowCount = rowCountOf(target);
  const hasIntercept = target.kind !== "time-to-event";
  const varying = [...columns.keys()].filter((index) => !isConstant(columns[index]));
  const means = varying.map((index) => mean(columns[index]));
  // Centring keeps the information from being the small difference of two large numbers.
  const design = varying.map((index, at) => tabulate(rowCount, (row) => columns[index][row] - means[at]));
  if (hasIntercept) design.push(new Float64Array(rowCount).fill(1));
  if (design.length === 0) return () => ({ intercept: 0, coefficients: columns.map(() => 0), converged: true });
  const newton = new Newton(design, likelihoodOf(target));

  return (penalties) => {
    const converged = newton.maximise(
      tabulate(design.length, (at) => (at < varying.length ? penalties[varying[at]] : 0)),
      tolerance,
    );
    const fitted = newton.coefficients;
    const coefficients = columns.map(() => 0);
    for (const [at, index] of varying.entries()) coefficients[index] = fitted[at];
    const shift = means.reduce((sum, centre, at) => sum + centre * fitted[at], 0);
    return { intercept: hasIntercept ? fitted[varying.length] - shift : 0, coefficients, converged };
  };
}

/**
 * Cox regression with Efron's ties, logistic regression or least squares, by the target's kind. Each column's ridge
 * penalty takes ½ × penalty × coefficient² from the log-likelihood. A constant column gets the coefficient 0.
 *
 * @example
 * const { coefficients } = fitRegression([ages, sexes], { kind: "time-to-event", times, events });
 * const hazardRatioPerYear = Math.exp(coefficients[0]);
 */
export function fitRegression(columns: Numbers[], target: Target, penalties?: Numbers): Regression {
  if (target.kind === "continuous") checkColumn("values", target.values);
  else checkLabels("events", target.events);
  for (const [index, column] of columns.entries()) checkColumn(`columns[${index}]`, column, rowCountOf(target));
  if (penalties) checkColumn("penalties", penalties, columns.length);
  return ridgePath(columns, target)(penalties ?? columns.map(() => 0));
}
