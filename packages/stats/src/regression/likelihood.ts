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

/** XᵀWX for the diagonal W of `weights`. It works out only half, since the other is its mirror. */
export function crossProducts(columns: Float64Array[], weights?: Float64Array): Matrix {
  const products = new Matrix(columns.length, columns.length);
  for (const [i, column] of columns.entries()) {
    const weighted = weights ? tabulate(column.length, (row) => column[row] * weights[row]) : column;
    for (let j = 0; j <= i; j++) {
      const product = dot(weighted, columns[j]);
      products.set(i, j, product).set(j, i, product);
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
