/** Of a normal distribution, 95% lies within this many standard deviations. */
const Z_95 = 1.959963984540054;
/** Below it the series is exact to rounding, and above it the continued fraction is. */
const SERIES_LIMIT = 2;
const TERMS = 200;

/** The 95% interval of an estimate whose errors are normal. */
export function normalInterval(estimate: number, standardError: number): [lower: number, upper: number] {
  return [estimate - Z_95 * standardError, estimate + Z_95 * standardError];
}

/** Wilson's 95% interval of a share of `count`. Unlike a normal one, it stays within 0 and 1, and has a width at both. */
export function shareInterval(share: number, count: number): [lower: number, upper: number] {
  const pull = Z_95 ** 2 / count;
  const centre = (share + pull / 2) / (1 + pull);
  const [lower, upper] = normalInterval(centre, Math.sqrt((share * (1 - share) + pull / 4) / count) / (1 + pull));
  return [Math.max(0, lower), Math.min(1, upper)];
}

/** The chance that a standard normal value lies above `z`. It keeps its digits far out in the tail. */
export function normalTail(z: number): number {
  if (z < 0) return 1 - normalTail(-z);
  const density = Math.exp(-(z ** 2) / 2) / Math.sqrt(2 * Math.PI);
  if (z < SERIES_LIMIT) {
    let series = 1;
    for (let term = TERMS; term >= 1; term--) series = 1 + (series * z ** 2) / (2 * term + 1);
    return 0.5 - density * z * series;
  }
  let fraction = z;
  for (let term = TERMS; term >= 1; term--) fraction = z + term / fraction;
  return density / fraction;
}

/**
 * Benjamini and Hochberg's q for each p. Of the findings whose q is below 0.05, at most 5% are expected to be false.
 *
 * @example
 * falseDiscoveryRates([0.01, 0.04, 0.6]); // [0.03, 0.06, 0.6]
 */
export function falseDiscoveryRates(pValues: number[]): number[] {
  const fromLargest = [...pValues.keys()].sort((a, b) => pValues[b] - pValues[a]);
  const rates = pValues.map(() => 1);
  let lowest = 1;
  for (const [larger, index] of fromLargest.entries()) {
    lowest = Math.min(lowest, (pValues[index] * pValues.length) / (pValues.length - larger));
    rates[index] = lowest;
  }
  return rates;
}
