import { mean, median } from "../statistics.ts";

/** Seconds from a beat's apex. */
export type Window = [from: number, to: number];

/** Takes the baseline off a cut, in place. */
type Leveller = (cut: Float64Array) => Float64Array;

export function lessMean(cut: Float64Array): Float64Array {
  const level = mean(cut);
  for (let i = 0; i < cut.length; i++) cut[i] -= level;
  return cut;
}

/** For a wave so small that the baseline wanders by more than its height while it lasts. */
export function lessTrend(cut: Float64Array): Float64Array {
  const count = cut.length;
  const middle = (count - 1) / 2;
  let moment = 0;
  for (let i = 0; i < count; i++) moment += (i - middle) * cut[i];
  const slope = (12 * moment) / (count ** 3 - count);
  for (let i = 0; i < count; i++) cut[i] -= slope * i;
  return lessMean(cut);
}

/** Cuts one window out of a piece of ECG, around any beat. */
export class Cutter {
  readonly #ecg: Float64Array;
  readonly #offset: number;
  readonly #cut: Float64Array;

  constructor(ecg: Float64Array, rateHz: number, [from, to]: Window) {
    this.#ecg = ecg;
    this.#offset = from * rateHz;
    this.#cut = new Float64Array(Math.round((to - from) * rateHz) + 1);
  }

  /** Read between samples. The array is reused by the next call. */
  at(apex: number): Float64Array {
    const ecg = this.#ecg;
    const cut = this.#cut;
    const start = Math.max(0, Math.min(apex + this.#offset, ecg.length - cut.length - 1));
    const first = Math.floor(start);
    for (let i = 0; i < cut.length; i++) {
      cut[i] = ecg[first + i] + (start - first) * (ecg[first + i + 1] - ecg[first + i]);
    }
    return cut;
  }

  medianAt(apexes: number[], levelled: Leveller): Float64Array {
    const cuts = apexes.map((apex) => levelled(this.at(apex)).slice());
    return this.#cut.map((_, i) => median(cuts.map((cut) => cut[i])));
  }

  /** Each beat's correlation with the median of `models`. */
  likenesses(apexes: number[], models: number[], levelled: Leveller): number[] {
    const template = this.medianAt(models, levelled);
    return apexes.map((apex) => correlation(levelled(this.at(apex)), template));
  }
}

function correlation(a: Float64Array, b: Float64Array): number {
  let ab = 0;
  let aa = 0;
  let bb = 0;
  for (let i = 0; i < a.length; i++) {
    ab += a[i] * b[i];
    aa += a[i] * a[i];
    bb += b[i] * b[i];
  }
  return ab / Math.sqrt(aa * bb) || 0;
}
