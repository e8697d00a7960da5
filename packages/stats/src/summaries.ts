import { checkColumn, type Numbers } from "./arguments.ts";

export type { Numbers };

/** A column whose value at each index is `valueAt(index)`. It is several times faster than `Float64Array.from`. */
export function tabulate(length: number, valueAt: (index: number) => number): Float64Array {
  const values = new Float64Array(length);
  for (let i = 0; i < length; i++) values[i] = valueAt(i);
  return values;
}

/** The values at the given rows, in their order. */
export function pick(values: Numbers, rows: Numbers): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}

/** Of two columns of one length. */
export function dot(left: Float64Array, right: Float64Array): number {
  // Two sums let the processor overlap the additions, and a fit spends most of its time here.
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 1 < left.length; i += 2) {
    even += left[i] * right[i];
    odd += left[i + 1] * right[i + 1];
  }
  return even + odd + (i < left.length ? left[i] * right[i] : 0);
}

/** NaN when there are no values. */
export function mean(values: Numbers): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total / values.length;
}

/** Of a sample, so it divides by n − 1. */
export function standardDeviation(values: Numbers): number {
  const centre = mean(values);
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += (values[i] - centre) ** 2;
  return Math.sqrt(squares / (values.length - 1));
}

/** Of values in ascending order, interpolated as R and pandas do by default. */
export function quantile(ascending: Numbers, share: number): number {
  const position = (ascending.length - 1) * share;
  const below = ascending[Math.floor(position)];
  return below + (position % 1) * (ascending[Math.ceil(position)] - below);
}

/** How many of the ascending values are below `limit`. */
export function countBelow(ascending: Numbers, limit: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ascending[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** For each value, how many are lower. Equal values share a rank. */
export function ranksOf(values: Numbers): Int32Array {
  const ascending = Float64Array.from(values).sort();
  return new Int32Array(values.length).map((_, i) => countBelow(ascending, values[i]));
}

/**
 * The share of the variance that the predictions explain. It is negative when the plain mean does better. A row counts
 * as often as its weight says.
 *
 * @example
 * rSquared([1, 2, 3], [1.1, 1.9, 3]); // 0.99
 */
export function rSquared(observed: Numbers, predicted: Numbers, weights?: Numbers): number {
  checkColumn("observed", observed);
  checkColumn("predicted", predicted, observed.length);
  const counts = tabulate(observed.length, (i) => weights?.[i] ?? 1);
  const centre = mean(tabulate(observed.length, (i) => counts[i] * observed[i])) / mean(counts);
  const errors = tabulate(observed.length, (i) => (observed[i] - predicted[i]) ** 2);
  const spreads = tabulate(observed.length, (i) => (observed[i] - centre) ** 2);
  return 1 - dot(counts, errors) / dot(counts, spreads);
}

/** Of a normal distribution, 95% lies within this many standard deviations. */
const Z_95 = 1.96;

/**
 * Bland and Altman's comparison of two methods: the mean of their differences, and the limits that hold 95% of them.
 *
 * @example
 * limitsOfAgreement([-1, 0, 4]); // { bias: 1, lower: -4.19, upper: 6.19 }
 */
export function limitsOfAgreement(differences: Numbers): { bias: number; lower: number; upper: number } {
  const bias = mean(differences);
  const reach = Z_95 * standardDeviation(differences);
  return { bias, lower: bias - reach, upper: bias + reach };
}
