import { Matrix } from "ml-matrix";
import { dot, type Numbers, tabulate } from "../summaries.ts";

/** A regression's likelihood at given scores, with the derivatives that Newton's method needs. */
export interface Evaluation {
  logLikelihood: number;
  /** The derivative by each row's score. */
  residuals: Float64Array;
  /** Minus the second derivative by the coefficients of these columns. */
  information(columns: Float64Array[]): Matrix;
  /** Each row's part of the derivative by a column's coefficient. */
  gradientByRow(column: Float64Array): Float64Array;
}

/** Takes each row's score: the sum of coefficient × input. */
export type Likelihood = (scores: Float64Array) => Evaluation;

/** Four dot products in one pass, which reads `left` a quarter as often. */
function fourDots(left: Float64Array, [a, b, c, d]: Float64Array[]): number[] {
  let withA = 0;
  let withB = 0;
  let withC = 0;
  let withD = 0;
  for (let row = 0; row < left.length; row++) {
    const value = left[row];
    withA += value * a[row];
    withB += value * b[row];
    withC += value * c[row];
    withD += value * d[row];
  }
  return [withA, withB, withC, withD];
}

/** XᵀWX for the diagonal W of `weights`. It works out only half, since the other is its mirror. */
export function crossProducts(columns: Float64Array[], weights?: Float64Array): Matrix {
  const products = new Matrix(columns.length, columns.length);
  for (const [i, column] of columns.entries()) {
    const weighted = weights ? tabulate(column.length, (row) => column[row] * weights[row]) : column;
    for (let first = 0; first <= i; first += 4) {
      const others = columns.slice(first, Math.min(first + 4, i + 1));
      const dots = others.length === 4 ? fourDots(weighted, others) : others.map((other) => dot(weighted, other));
      for (const [k, product] of dots.entries()) products.set(i, first + k, product).set(first + k, i, product);
    }
  }
  return products;
}

/** Of labels of 1 and 0, whose scores are log-odds. */
export function logisticLikelihood(labels: Numbers): Likelihood {
  return (scores) => {
    const residuals = new Float64Array(scores.length);
    let logLikelihood = 0;
    for (let row = 0; row < scores.length; row++) {
      const sign = labels[row] ? 1 : -1;
      const margin = sign * scores[row];
      // Written so that neither overflows nor rounds to 0 for a row that is predicted with near certainty.
      logLikelihood += Math.min(margin, 0) - Math.log1p(Math.exp(-Math.abs(margin)));
      residuals[row] = sign / (1 + Math.exp(margin));
    }
    const variances = (): Float64Array => residuals.map((residual) => Math.abs(residual) * (1 - Math.abs(residual)));
    return {
      logLikelihood,
      residuals,
      information: (columns) => crossProducts(columns, variances()),
      gradientByRow: (column) => column.map((value, row) => value * residuals[row]),
    };
  };
}

/** Of values with normal errors of variance 1, so that maximising it is least squares. */
export function linearLikelihood(values: Numbers): Likelihood {
  return (scores) => {
    const residuals = tabulate(scores.length, (row) => values[row] - scores[row]);
    return {
      logLikelihood: -dot(residuals, residuals) / 2,
      residuals,
      information: (columns) => crossProducts(columns),
      gradientByRow: (column) => column.map((value, row) => value * residuals[row]),
    };
  };
}
