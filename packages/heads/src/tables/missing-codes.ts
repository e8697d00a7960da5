import type { Plan } from "../plan/plan.ts";
import type { Column } from "./column.ts";

/** What questionnaires and cohorts write for "refused", "not asked" or "unknown": 9, 88, 997, 999.9 and the like. */
const HIGH_CODE = /^([789]|555+|666+|77+|88+|9+[5-9]|9+\.9+|77+\.7+|88+\.8+)$/;
const NEGATIVE_CODE = /^-([1-9]|77+|88+|9+[5-9]|9+\.9+)$/;
/** A long code may lie among the real values, as 999 does among days. It shows by being this much more frequent. */
const SPIKE_FACTOR = 4;
const LEAST_SPIKING_CODE = 777;
/** A value that lies this many times the others' range from them is a code, however it is spelt. */
const ISOLATING_FACTOR = 5;
/** Fewer different values than this say too little of their range. */
const LEAST_OTHER_VALUES = 5;

/** How far a value lies outside some others, which are in order, and how far those reach. */
function distanceOf(value: number, others: number[]): { gap: number; range: number } {
  const lowest = others[0];
  const highest = others[others.length - 1];
  return { gap: Math.max(value - highest, lowest - value), range: highest - lowest };
}

/** Whether a code lies so far beyond the other values that it is hardly one of them. A lone one must lie further. */
function standsApart(code: number, count: number, others: number[]): boolean {
  const { gap, range } = distanceOf(code, others);
  return gap > 2 && gap > range * (count > 1 ? 0.5 : 2);
}

/** A value that recurs far from all the others. A lone one may be a real extreme, and 0 is often a real floor. */
function isolatedValue(distinct: number[], countOf: (value: number) => number): number | undefined {
  if (distinct.length <= LEAST_OTHER_VALUES) return undefined;
  return [0, distinct.length - 1]
    .filter((end) => {
      const { gap, range } = distanceOf(distinct[end], distinct.toSpliced(end, 1));
      return gap > ISOLATING_FACTOR * range;
    })
    .map((end) => distinct[end])
    .find((value) => value !== 0 && countOf(value) > 1);
}

function likelyCode(values: Float64Array, kind: "time" | "value"): number | undefined {
  const counts = new Map<number, number>();
  for (const value of values) if (!Number.isNaN(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
  const distinct = [...counts.keys()].sort((a, b) => a - b);
  const countOf = (value: number): number => counts.get(value) ?? 0;
  const isHigh = (value: number): boolean => value >= 7 && HIGH_CODE.test(String(value));
  const isNegative = (value: number): boolean => value < 0 && NEGATIVE_CODE.test(String(value));

  // Codes lie at the two ends. What is left between them is taken to be real.
  const first = distinct.findIndex((value) => !isNegative(value));
  const last = distinct.findLastIndex((value) => !isHigh(value));
  if (first < 0 || last < first) return undefined;
  const high = distinct.find((value, at) => at > last && standsApart(value, countOf(value), distinct.slice(first, at)));
  const low = distinct.findLast(
    (value, at) => at < first && standsApart(value, countOf(value), distinct.slice(at + 1, last + 1)),
  );
  // A scale that runs through 0 has several negative values, and not just one.
  const onlyNegative = first === 1 && distinct[first] >= 0 ? distinct[0] : undefined;
  const usualCount = values.length / distinct.length;
  const spike = distinct.find(
    (value) => value >= LEAST_SPIKING_CODE && isHigh(value) && countOf(value) >= SPIKE_FACTOR * usualCount,
  );
  return high ?? spike ?? (kind === "value" ? (low ?? onlyNegative ?? isolatedValue(distinct, countOf)) : undefined);
}

/** Stops at a number that probably stands for a missing value. A negative time is left out anyway, and so is no harm. */
export function refuseMissingCodes(column: Column, values: Float64Array, kind: "time" | "value"): void {
  const code = likelyCode(values, kind);
  if (code === undefined) return;
  throw column.refuse(
    values.indexOf(code),
    `That looks like a code for a missing value. Empty those cells, or give a plan with "missing": [${code}], or with "missing": [] if it is real.`,
  );
}

/** An empty list of missing values says that every number is real. */
export function suspectsMissingCodes({ missing }: Plan): boolean {
  return !Array.isArray(missing) || missing.length > 0;
}
