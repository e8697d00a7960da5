import { median, quantileAmong, sorted } from "../statistics.ts";
import { Cutter, lessMean, lessTrend, type Window } from "./cutter.ts";

const QRS: Window = [-0.06, 0.1];
const WIDEST_QRS: Window = [-0.16, 0.16];
const P_WAVE: Window = [-0.25, -0.07];
/** The usual beat is the median of about this many. */
const TEMPLATE_BEATS = 31;
/** A beat is odd below this correlation with the usual one, or in a noisy lead below this share of the others'. */
const LEAST_LIKENESS = 0.85;
/** A QRS complex lasts while its slope is this share of its steep part's, but for notches and plateaus of this length. */
const STEEP = { share: 0.3, notchSeconds: 0.045 };
/** What is so measured is some 20 ms shorter than the complex, which cardiologists call wide from 120 ms. */
const WIDE_SECONDS = 0.105;
/** The steepest slopes, for this long, may be a pacemaker's spike, beside which the whole complex would look flat. */
const SPIKE_SECONDS = 0.045;
/** A P wave is slow and small. A mean over this time takes the mains and most muscle noise off it. */
const SMOOTHING_SECONDS = 0.02;

export interface Shape {
  /** Like the usual beat of these minutes, which an ectopic or false beat is not. */
  isUsual: boolean;
  isWide: boolean;
  /** How like the usual P wave the signal before it is, from -1 to 1. */
  pWaveLikeness: number;
}

function steepSeconds(beat: Float64Array, rateHz: number): number {
  const slopes = beat.subarray(1).map((value, i) => Math.abs(value - beat[i]));
  const steepest = Math.max(...slopes);
  const least = STEEP.share * sorted(slopes)[slopes.length - Math.round(SPIKE_SECONDS * rateHz)];
  function edge(step: 1 | -1): number {
    let last = slopes.indexOf(steepest);
    for (let i = last; Math.abs(i - last) <= STEEP.notchSeconds * rateHz + 1; i += step) {
      if (slopes[i] >= least) last = i;
    }
    return last;
  }
  return (edge(1) - edge(-1) + 1) / rateHz;
}

function smoothed(ecg: Float64Array, rateHz: number): Float64Array {
  const width = Math.ceil(SMOOTHING_SECONDS * rateHz);
  const sums = new Float64Array(ecg.length);
  let total = 0;
  for (let i = 0; i < ecg.length; i++) {
    total += i < width ? ecg[i] : ecg[i] - ecg[i - width];
    sums[i] = total;
  }
  return sums;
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
  const likenesses = new Cutter(ecg, rateHz, QRS).likenesses(apexes, models, lessMean);
  const pWaves = new Cutter(smoothed(ecg, rateHz), rateHz, P_WAVE).likenesses(apexes, models, lessTrend);
  const least = LEAST_LIKENESS * quantileAmong(likenesses, 0.75);
  const complexes = new Cutter(ecg, rateHz, WIDEST_QRS);
  // Noise widens a single beat, so the usual ones are measured by their median.
  const usualSeconds = steepSeconds(complexes.medianAt(models, lessMean), rateHz);
  return apexes.map((apex, i) => {
    const isUsual = likenesses[i] >= least;
    const seconds = isUsual ? usualSeconds : steepSeconds(complexes.at(apex), rateHz);
    return { isUsual, isWide: seconds >= WIDE_SECONDS, pWaveLikeness: pWaves[i] };
  });
}
