// Slow waves by their zero crossings, after Massimini and others (2004), with the limits that YASA takes by default.
import type { Span } from "@sleepgate/schemas";
import type { BandSignal, Passband } from "../eeg/bands.ts";
import { isWithin } from "../statistics.ts";

export const SLOW_BAND: Passband = { fromHz: 0.2, toHz: 1.6, slopeHz: 0.2 };

const TROUGH = { seconds: { least: 0.3, most: 1.5 }, microvolts: { least: 40, most: 200 } };
const PEAK = { seconds: { least: 0.1, most: 1 }, microvolts: { least: 10, most: 150 } };
const SWING_MICROVOLTS = { least: 75, most: 350 };

/** A slow wave: a trough and the peak that follows, from one fall through zero to the next. */
export interface Swing extends Span {
  troughSeconds: number;
  amplitudeMicrovolts: number;
  slopeMicrovoltsPerSecond: number;
}

/** The time between two zero crossings, and its extreme. */
interface HalfWave extends Span {
  extremeSeconds: number;
  /** Negative for a trough. */
  microvolts: number;
}

/** Crossings lie on the line between two samples, and extremes on the parabola through three. */
function* halfWaves({ onset, rateHz, real: wave }: BandSignal): Generator<HalfWave> {
  let start = Number.NaN;
  let extreme = 0;
  for (let i = 1; i < wave.length; i++) {
    if (wave[i] < 0 === wave[i - 1] < 0) {
      if (Math.abs(wave[i]) > Math.abs(wave[extreme])) extreme = i;
      continue;
    }
    const crossing = i - wave[i] / (wave[i] - wave[i - 1]);
    const tilt = (wave[extreme + 1] - wave[extreme - 1]) / 2;
    const shift = tilt / (2 * wave[extreme] - wave[extreme - 1] - wave[extreme + 1]);
    yield {
      onset: onset + start / rateHz,
      duration: (crossing - start) / rateHz,
      extremeSeconds: onset + (extreme + shift) / rateHz,
      microvolts: wave[extreme] + (tilt * shift) / 2,
    };
    start = crossing;
    extreme = i;
  }
}

function swingOf(trough: HalfWave, peak: HalfWave): Swing | null {
  const amplitudeMicrovolts = peak.microvolts - trough.microvolts;
  const fits =
    isWithin(-trough.microvolts, TROUGH.microvolts) &&
    isWithin(trough.duration, TROUGH.seconds) &&
    isWithin(peak.microvolts, PEAK.microvolts) &&
    isWithin(peak.duration, PEAK.seconds) &&
    isWithin(amplitudeMicrovolts, SWING_MICROVOLTS);
  if (!fits) return null;
  return {
    onset: trough.onset,
    duration: trough.duration + peak.duration,
    troughSeconds: trough.extremeSeconds,
    amplitudeMicrovolts,
    slopeMicrovoltsPerSecond: -trough.microvolts / (peak.onset - trough.extremeSeconds),
  };
}

/** In order of time, whatever the stage. */
export function findSlowWaves(slow: BandSignal): Swing[] {
  const swings: Swing[] = [];
  let previous: HalfWave | undefined;
  for (const half of halfWaves(slow)) {
    const swing = previous && swingOf(previous, half);
    if (swing) swings.push(swing);
    previous = half;
  }
  return swings;
}
