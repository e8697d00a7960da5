import { median, quantile, sorted } from "../statistics.ts";

/** Seconds from a beat's apex. */
type Window = [from: number, to: number];

const QRS: Window = [-0.06, 0.1];
const WIDEST_QRS: Window = [-0.16, 0.16];
const P_WAVE: Window = [-0.25, -0.07];
/** The usual beat is the median of about this many. */
const TEMPLATE_BEATS = 31;
/** A beat is odd below this correlation with the usual one, or in a noisy lead below this share of the others'. */
const LEAST_LIKENESS = 0.85;
/** A QRS complex lasts while its slope is this share of its steepest, but for notches and plateaus of this length. */
const STEEP = { share: 0.12, notchSeconds: 0.045 };
/** That steep part is some 20 ms shorter than the complex, which cardiologists call wide from 120 ms. */
const WIDE_SECONDS = 0.105;

export interface Shape {
  /** Like the usual beat of these minutes, which an ectopic or false beat is not. */
  isUsual: boolean;
  /** Whether that usual beat is wide. */
  isAmongWide: boolean;
  /** How like the usual P wave the signal before it is, from -1 to 1. */
  pWaveLikeness: number;
}

/** Cuts one window out of a piece of ECG, around any beat. */
class Cutter {
  readonly #ecg: Float64Array;
  readonly #offset: number;
  readonly #cut: Float64Array;

  constructor(ecg: Float64Array, rateHz: number, [from, to]: Window) {
    this.#ecg = ecg;
    this.#offset = from * rateHz;
    this.#cut = new Float64Array(Math.round((to - from) * rateHz) + 1);
  }

  /** Read between samples, and less its mean. The array is reused by the next call. */
  at(apex: number): Float64Array {
    const ecg = this.#ecg;
    const cut = this.#cut;
    const start = Math.max(0, Math.min(apex + this.#offset, ecg.length - cut.length - 1));
    const first = Math.floor(start);
    let total = 0;
    for (let i = 0; i < cut.length; i++) {
      cut[i] = ecg[first + i] + (start - first) * (ecg[first + i + 1] - ecg[first + i]);
      total += cut[i];
    }
    for (let i = 0; i < cut.length; i++) cut[i] -= total / cut.length;
    return cut;
  }

  medianAt(apexes: number[]): Float64Array {
    const cuts = apexes.map((apex) => this.at(apex).slice());
    return this.#cut.map((_, i) => median(cuts.map((cut) => cut[i])));
  }

  /** Each beat's correlation with the median of `models`. */
  likenesses(apexes: number[], models: number[]): number[] {
    const template = this.medianAt(models);
    return apexes.map((apex) => correlation(this.at(apex), template));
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

function steepSeconds(beat: Float64Array, rateHz: number): number {
  const slopes = beat.subarray(1).map((value, i) => Math.abs(value - beat[i]));
  const steepest = Math.max(...slopes);
  function edge(step: 1 | -1): number {
    let last = slopes.indexOf(steepest);
    for (let i = last; Math.abs(i - last) <= STEEP.notchSeconds * rateHz + 1; i += step) {
      if (slopes[i] >= STEEP.share * steepest) last = i;
    }
    return last;
  }
  return (edge(1) - edge(-1) + 1) / rateHz;
}

/** A spread of the beats that did not come early. Even where every other beat is ectopic, these are not. */
function modelsAmong(apexes: number[]): number[] {
  const intervals = apexes.map((apex, i) => apex - apexes[i - 1]);
  const usual = median(intervals);
  const timely = apexes.filter((_, i) => !(intervals[i] < 0.95 * usual));
  const step = Math.ceil(timely.length / TEMPLATE_BEATS);
  return timely.filter((_, i) => i % step === 0);
}

/** Compares each beat in a few minutes of ECG with their usual one. `apexes` are in samples. */
export function shapesOf(ecg: Float64Array, apexes: number[], rateHz: number): Shape[] {
  const models = modelsAmong(apexes);
  const likenesses = new Cutter(ecg, rateHz, QRS).likenesses(apexes, models);
  const pWaves = new Cutter(ecg, rateHz, P_WAVE).likenesses(apexes, models);
  const least = LEAST_LIKENESS * quantile(sorted(likenesses), 0.75);
  const isAmongWide = steepSeconds(new Cutter(ecg, rateHz, WIDEST_QRS).medianAt(models), rateHz) >= WIDE_SECONDS;
  return apexes.map((_, i) => ({ isUsual: likenesses[i] >= least, isAmongWide, pWaveLikeness: pWaves[i] }));
}
