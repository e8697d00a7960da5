import type { Plan } from "../plan/plan.ts";
import type { Column } from "./column.ts";

/** What questionnaires and cohorts write for "refused", "not asked" or "unknown": 9, 88, 997, 999.9 and the like. */
const HIGH_CODE = /^([789]|555+|666+|77+|88+|9+[5-9]|9+\.9+)$/;
const NEGATIVE_CODE = /^-([1-9]|77+|88+|9+[5-9]|9+\.9+)$/;
/** A long code may lie among the real values, as 999 does among days. It shows by being this much more frequent. */
const SPIKE_FACTOR = 4;
const LEAST_SPIKING_CODE = 777;

/** Whether a code lies so far beyond the other values that it is hardly one of them. A lone one must lie further. */
function standsApart(code: number, count: number, others: number[]): boolean {
  const [lowest, highest] = [others[0], others[others.length - 1]];
  const gap = Math.max(code - highest, lowest - code);
  return gap > 2 && gap > (highest - lowest) * (count > 1 ? 0.5 : 2);
}

function likelyCode(values: Float64Array, mayBeNegative: boolean): number | undefined {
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
  return high ?? spike ?? (mayBeNegative ? (low ?? onlyNegative) : undefined);
}

/** Stops at a number that probably stands for a missing value. A negative time is left out anyway, and so is no harm. */
export function refuseMissingCodes(column: Column, values: Float64Array, kind: "time" | "value"): void {
  const code = likelyCode(values, kind === "value");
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
