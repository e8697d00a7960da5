import type { Span, SpindleFigures } from "@sleepgate/schemas";
import { everyNth, isWithin, mean, median, round, roundOrNull } from "../statistics.ts";
import { type Crest, SIGMA_TICKS_PER_SECOND, type Sigma } from "./sigma.ts";

/** A spindle's RMS peaks at this many times the median of N2 and N3, and ends at a share of that level. */
const THRESHOLD = { peak: 3.2, edgeShare: 0.7 };
export const SPINDLE_SECONDS = { least: 0.5, most: 3 };
/** 11 to 16 Hz, to the nearest hertz. A burst of alpha reaches into the band, but keeps its own frequency. */
const SPINDLE_HZ = { least: 10.5, most: 16.5 };
export const FAST_FROM_HZ = 13;

/** A spindle, described by its highest crest. */
export interface Burst extends Span, Crest {}

export const crestSeconds = ({ tick }: Crest): number => tick / SIGMA_TICKS_PER_SECOND;

/** Where the RMS falls through a level, in ticks and between them, going one way from a tick above it. */
function edgeOf(rms: Float32Array, from: number, step: 1 | -1, level: number): number {
  let tick = from;
  while (rms[tick + step] >= level) tick += step;
  const beyond = (rms[tick] - level) / (rms[tick] - rms[tick + step]);
  return tick + step * (beyond || 0);
}

/** The spindles that peak in the given seconds, which also set the threshold. They are in order of time. */
export function findSpindles({ rms, crests }: Sigma, seconds: Uint8Array): Burst[] {
  const levels = everyNth(rms, SIGMA_TICKS_PER_SECOND).filter((_, second) => seconds[second]);
  const peakLevel = THRESHOLD.peak * median(levels);
  const edgeLevel = THRESHOLD.edgeShare * peakLevel;
  const bursts: Burst[] = [];
  for (const crest of crests) {
    if (!(rms[crest.tick] > peakLevel && seconds[Math.floor(crestSeconds(crest))])) continue;
    const onset = edgeOf(rms, crest.tick, -1, edgeLevel) / SIGMA_TICKS_PER_SECOND;
    const end = edgeOf(rms, crest.tick, 1, edgeLevel) / SIGMA_TICKS_PER_SECOND;
    const burst = { ...crest, onset, duration: end - onset };
    const previous = bursts.at(-1);
    if (previous?.onset !== onset) bursts.push(burst);
    else if (rms[crest.tick] > rms[previous.tick]) bursts[bursts.length - 1] = burst;
  }
  return bursts.filter(
    ({ duration, frequencyHz }) => isWithin(duration, SPINDLE_SECONDS) && isWithin(frequencyHz, SPINDLE_HZ),
  );
}

export function spindleFigures(spindles: Burst[], minutes: number): SpindleFigures {
  return {
    count: spindles.length,
    perMinute: round(spindles.length / minutes, 3),
    durationSeconds: roundOrNull(mean(spindles.map(({ duration }) => duration))),
    amplitudeMicrovolts: roundOrNull(mean(spindles.map(({ amplitudeMicrovolts }) => amplitudeMicrovolts)), 1),
    frequencyHz: roundOrNull(mean(spindles.map(({ frequencyHz }) => frequencyHz))),
  };
}
