// Linear discriminant analysis. It needs only sums, so any number of rows can be learnt from a batch at a time.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { dot, type Numbers } from "../summaries.ts";
import { crossProducts } from "./likelihood.ts";

/** All that a discriminant needs of some rows. */
export interface ClassSums {
  /** For each class, its rows. */
  counts: number[];
  /** For each class, each column's sum. */
  sums: Float64Array[];
  /** XᵀX, row after row. */
  products: Float64Array;
}

/** `classes` gives each row's class, from 0. */
export function classSumsOf(columns: Float64Array[], classes: Numbers, classCount: number): ClassSums {
  const members = Array.from({ length: classCount }, (_, wanted) =>
    Float64Array.from(classes, (own) => Number(own === wanted)),
  );
  return {
    counts: members.map((isMember) => dot(isMember, isMember)),
    sums: members.map((isMember) => Float64Array.from(columns, (column) => dot(column, isMember))),
    products: new Float64Array(crossProducts(columns).to1DArray()),
  };
}

function added(left: Float64Array, right: Float64Array): Float64Array {
  const total = left.slice();
  for (let i = 0; i < total.length; i++) total[i] += right[i];
  return total;
}

export function addClassSums(left: ClassSums, right: ClassSums): ClassSums {
  return {
    counts: left.counts.map((count, i) => count + right.counts[i]),
    sums: left.sums.map((sums, i) => added(sums, right.sums[i])),
    products: added(left.products, right.products),
  };
}

/** Around each row's own class mean, pooled over the classes. */
function covarianceWithin({ counts, sums, products }: ClassSums): Matrix {
  const width = sums[0].length;
  const scatter = Matrix.from1DArray(width, width, products);
  for (const [index, own] of sums.entries()) {
    if (counts[index] === 0) continue;
    for (let i = 0; i < width; i++) {
      for (let j = 0; j < width; j++) scatter.set(i, j, scatter.get(i, j) - (own[i] * own[j]) / counts[index]);
    }
  }
  return scatter.div(counts.reduce((sum, count) => sum + count));
}

/** Keeps the covariance solvable where no column varies within a class. */
const LEAST_VARIANCE = 1e-6;

/**
 * For each class a linear score, whose softmax gives the classes' probabilities. It is null for a class with no rows.
 * The ridge `penalty`, which must be above 0, is a share of the columns' mean variance.
 */
export function fitDiscriminant(
  data: ClassSums,
  penalty: number,
): ({ intercept: number; coefficients: number[] } | null)[] {
  const covariance = covarianceWithin(data);
  const ridge = penalty * Math.max(LEAST_VARIANCE, covariance.trace() / covariance.rows);
  const decomposition = new CholeskyDecomposition(covariance.add(Matrix.eye(covariance.rows, covariance.rows, ridge)));
  const total = data.counts.reduce((sum, count) => sum + count);
  return data.counts.map((count, index) => {
    if (count === 0) return null;
    const centre = data.sums[index].map((sum) => sum / count);
    const coefficients = decomposition.solve(Matrix.columnVector([...centre])).to1DArray();
    return { intercept: Math.log(count / total) - dot(centre, new Float64Array(coefficients)) / 2, coefficients };
  });
}
