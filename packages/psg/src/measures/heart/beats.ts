import { butterworth, type Digital, filterZeroPhase } from "@sleepgate/edf-core";
import { decimator } from "../decimate.ts";
import { medianAround } from "../statistics.ts";
import { findPeaks, type Peak, REFRACTORY_SECONDS } from "./peaks.ts";
import { type Shape, shapesOf } from "./shape.ts";

export const SLOWEST_ECG_HZ = 100;
/** Where a QRS complex has its energy, and P and T waves, drift and mains have little (Elgendi, 2013). */
const QRS_BAND_HZ = [8, 20];
/** The night is filtered piece by piece, so that memory does not grow with it. */
const PIECE_SECONDS = 300;
const MARGIN_SECONDS = 10;
/** A beat on the border of two pieces is seen by both, a little apart. */
const BORDER_SECONDS = 0.05;
/** Under this margin, a peak could as well be one of the bursts of noise around it. */
export const CLEAR_MARGIN = 4;

export interface Beat extends Shape, Pick<Peak, "margin"> {
  seconds: number;
}

/** Drops the peaks in noise that have no beat's shape and split what would be one ordinary interval. */
function withoutIntruders(beats: Beat[]): Beat[] {
  const intervals = beats.slice(1).map(({ seconds }, i) => seconds - beats[i].seconds);
  const isInNoise = (i: number): boolean =>
    beats.slice(Math.max(0, i - 3), i + 4).some(({ margin }) => margin < CLEAR_MARGIN);
  let previous = Number.NEGATIVE_INFINITY;
  return beats.filter(({ seconds, isUsual }, i) => {
    const isDoubtful = !isUsual && isInNoise(i);
    if (isDoubtful && beats[i + 1]?.seconds - previous < 1.2 * medianAround(intervals, i, 15)) return false;
    previous = seconds;
    return true;
  });
}

/** The beats of a gap-free ECG, timed from its first sample. */
export function findBeats(samples: Digital, sourceRateHz: number): Beat[] {
  const { factor, rateHz, read } = decimator(sourceRateHz, SLOWEST_ECG_HZ);
  const filter = [
    ...butterworth({ kind: "highpass", order: 2, cutoffHz: QRS_BAND_HZ[0], rateHz }),
    ...butterworth({ kind: "lowpass", order: 2, cutoffHz: QRS_BAND_HZ[1], rateHz }),
  ];
  const length = Math.floor(samples.length / factor);
  const piece = Math.round(PIECE_SECONDS * rateHz);
  const overlap = Math.round(MARGIN_SECONDS * rateHz);
  const ecgScratch = new Float64Array(piece + 2 * overlap);
  const energyScratch = ecgScratch.slice();
  const beats: Beat[] = [];
  for (let start = 0; start < length; start += piece) {
    const from = Math.max(0, start - overlap);
    const count = Math.min(length, start + piece + overlap) - from;
    const ecg = read(samples, from * factor, ecgScratch.subarray(0, count));
    const peaks = findPeaks(filterZeroPhase(ecg, filter), rateHz, energyScratch.subarray(0, count));
    const shapes = shapesOf(
      ecg,
      peaks.map(({ apex }) => apex),
      rateHz,
    );
    for (const [i, { apex, margin }] of peaks.entries()) {
      const seconds = (from + apex) / rateHz;
      const isOwn = seconds >= start / rateHz - BORDER_SECONDS && seconds < (start + piece) / rateHz + BORDER_SECONDS;
      const isNew = seconds - (beats.at(-1)?.seconds ?? -1) > REFRACTORY_SECONDS / 2;
      if (isOwn && isNew) beats.push({ seconds, margin, ...shapes[i] });
    }
  }
  return withoutIntruders(beats);
}

/** The times of the R peaks in a gap-free ECG, in seconds from its first sample. */
export function findRPeaks(samples: Digital, sourceRateHz: number): number[] {
  return findBeats(samples, sourceRateHz).map(({ seconds }) => seconds);
}
