// Summaries of the values around each place in a trace. A window runs from one offset to another, and holds both.
// Unknown values are passed over, and a window that has no others gives NaN.
import type { Trace } from "@sleepgate/psg";
import type { Numbers } from "@sleepgate/stats";

export function meanOver(values: Numbers, from: number, to: number): Trace {
  const { length } = values;
  const totals = new Float64Array(length + 1);
  const counts = new Int32Array(length + 1);
  for (let i = 0; i < length; i++) {
    const isKnown = !Number.isNaN(values[i]);
    totals[i + 1] = totals[i] + (isKnown ? values[i] : 0);
    counts[i + 1] = counts[i] + (isKnown ? 1 : 0);
  }
  const means = new Float32Array(length);
  for (let i = 0; i < length; i++) {
    const start = Math.min(length, Math.max(0, i + from));
    const end = Math.min(length, Math.max(0, i + to + 1));
    means[i] = (totals[end] - totals[start]) / (counts[end] - counts[start]);
  }
  return means;
}

/** The greatest with a sign of 1, and the least with −1. */
function extremeOver(values: Trace, from: number, to: number, sign: number): Trace {
  const extremes = new Float32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const last = Math.min(values.length - 1, i + to);
    let most = Number.NEGATIVE_INFINITY;
    for (let at = Math.max(0, i + from); at <= last; at++) if (sign * values[at] > most) most = sign * values[at];
    extremes[i] = Number.isFinite(most) ? sign * most : Number.NaN;
  }
  return extremes;
}

export const greatestOver = (values: Trace, from: number, to: number): Trace => extremeOver(values, from, to, 1);
export const leastOver = (values: Trace, from: number, to: number): Trace => extremeOver(values, from, to, -1);

export function minus(left: Trace, right: Trace): Trace {
  const differences = new Float32Array(left.length);
  for (let i = 0; i < left.length; i++) differences[i] = left[i] - right[i];
  return differences;
}
