import { inverse, Matrix } from "ml-matrix";
import { checkColumn, type Numbers } from "../arguments.ts";
import { errorFromInfluence } from "../groups.ts";
import { normalInterval } from "../significance.ts";
import { dot, mean, standardDeviation, tabulate } from "../summaries.ts";
import { combine } from "./newton.ts";
import { fitRegression, isConstant, likelihoodOf, type Target } from "./regression.ts";

/** For a standardised column. It changes no digit that matters, and keeps a coefficient finite that has no best value. */
const SLIGHT_PENALTY = 1e-7;

/** One column's coefficient, adjusted for the other columns. */
export interface Effect {
  coefficient: number;
  standardError: number;
  /** Wald's, of 95%. */
  interval: [lower: number, upper: number];
}

/**
 * As `fitRegression` with no penalty, and with each coefficient's uncertainty. Given `people`, the errors are robust
 * ones that allow for several rows of one person, as with R's `cluster`. A constant column gets null. One that repeats
 * others or separates the outcomes gets a vast error, and the other columns keep theirs.
 *
 * @example
 * const [score] = adjustedEffects([scores, ages], { kind: "time-to-event", times, events, strata: sites });
 * const hazardRatioInterval = score?.interval.map(Math.exp);
 */
export function adjustedEffects(columns: Numbers[], target: Target, people?: Numbers): (Effect | null)[] {
  const exact = fitRegression(columns, target);
  const penalties = columns.map((column) => (exact.converged ? 0 : SLIGHT_PENALTY * standardDeviation(column) ** 2));
  const { intercept, coefficients, converged } = exact.converged ? exact : fitRegression(columns, target, penalties);
  const varying = [...columns.keys()].filter((index) => !isConstant(columns[index]));
  if (!converged || varying.length === 0) return columns.map(() => null);
  const rowCount = columns[0].length;
  if (people) checkColumn("people", people, rowCount);

  const scores = combine(columns, coefficients).map((score) => intercept + score);
  const { residuals, information, gradientByRow } = likelihoodOf(target)(scores);
  const design = varying.map((index) => {
    const centre = mean(columns[index]);
    return tabulate(rowCount, (row) => columns[index][row] - centre);
  });
  if (target.kind !== "time-to-event") design.push(new Float64Array(rowCount).fill(1));
  const covariance = inverse(information(design).add(Matrix.diag(design.map((_, at) => penalties[varying[at]] ?? 0))));
  const dispersion = target.kind === "continuous" ? dot(residuals, residuals) / (rowCount - design.length) : 1;
  const gradients = people && design.map(gradientByRow);

  return coefficients.map((coefficient, index) => {
    const at = varying.indexOf(index);
    if (at < 0) return null;
    const standardError = gradients
      ? errorFromInfluence(combine(gradients, covariance.getRow(at)), people)
      : Math.sqrt(dispersion * covariance.get(at, at));
    return { coefficient, standardError, interval: normalInterval(coefficient, standardError) };
  });
}
