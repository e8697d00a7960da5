import { mean } from "../statistics.ts";

/** Each block is judged by the minute around its middle, which holds several breaths even between apneas. */
export const BLOCK_SECONDS = 30;
/** Three minutes to either side, so that even the longest apnea has breaths around it. */
const NEARBY_BLOCKS = 6;
/** Five breaths a minute. */
const SLOWEST_BREATH_SECONDS = 12;
/** Noise and drift seldom reach this, and breathing seldom stays under it. */
const LEAST_RHYTHM = 0.58;

/**
 * The first lag at which a stretch nearly repeats itself, or 0 if it never does. A wave differs most from its copy half a
 * breath later, and little from the one a whole breath later. For noise or drift, the difference never comes back down.
 */
function paceOf(wave: Float32Array, start: number, end: number, longestLag: number): number {
  let widest = 0;
  for (let lag = 1; lag <= longestLag; lag++) {
    let squares = 0;
    let count = 0;
    for (let i = start; i < end && i + lag < wave.length; i++) {
      const difference = wave[i + lag] - wave[i];
      if (Number.isNaN(difference)) continue;
      squares += difference * difference;
      count++;
    }
    if (count < (end - start) / 3) break;
    widest = Math.max(widest, squares / count);
    // Less than one step of the converter is a flat line's rounding.
    if (widest > 1 && 1 - squares / count / widest >= LEAST_RHYTHM) return lag;
  }
  return 0;
}

/** For each block of a wave, a little under one breath's length in samples, or 0 if it has no rhythm. NaN marks gaps. */
export function pacesOf(wave: Float32Array, rateHz: number): Uint8Array {
  const length = BLOCK_SECONDS * rateHz;
  return new Uint8Array(Math.ceil(wave.length / length)).map((_, block) => {
    const start = Math.max(0, (block - 0.5) * length);
    const end = Math.min(wave.length, (block + 1.5) * length);
    return paceOf(wave, start, end, SLOWEST_BREATH_SECONDS * rateHz);
  });
}

export const blockAt = (second: number): number => Math.floor(second / BLOCK_SECONDS);

/** For each block, the share of the verdicts around it that are 1. A verdict of NaN says nothing either way. */
export function sharesAround(verdicts: Float32Array): Float32Array {
  return verdicts.map((_, block) =>
    mean(verdicts.subarray(Math.max(0, block - NEARBY_BLOCKS), block + NEARBY_BLOCKS + 1).filter(Number.isFinite)),
  );
}
