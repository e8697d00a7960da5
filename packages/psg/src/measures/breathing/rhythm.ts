import { mean } from "../statistics.ts";

/** Each block is judged by the minute around its middle, which holds several breaths even between apneas. */
export const BLOCK_SECONDS = 30;
/** Three minutes to either side, so that even the longest apnea has breaths around it. */
const NEARBY_BLOCKS = 6;
/** Five breaths a minute. */
const SLOWEST_BREATH_SECONDS = 12;
/** Noise and drift seldom reach this, and breathing seldom stays under it. */
const LEAST_RHYTHM = 0.58;
/** Two sensors on one sleeper show paces within this ratio, whatever the shapes of their waves. */
const WIDEST_PACE_RATIO = 1.5;

/**
 * The lag at which a stretch nearly repeats itself, or 0 if it never does. A wave differs most from its copy half a
 * breath later, and little from the one a whole breath later. For noise or drift, the difference never comes back down.
 */
function paceOf(wave: Float32Array, start: number, end: number, longestLag: number): number {
  let widest = 0;
  let closest = Number.POSITIVE_INFINITY;
  let pace = 0;
  for (let lag = 1; lag <= longestLag; lag++) {
    let squares = 0;
    let count = 0;
    for (let i = start; i < end && i + lag < wave.length; i++) {
      const change = wave[i + lag] - wave[i];
      if (Number.isNaN(change)) continue;
      squares += change * change;
      count++;
    }
    if (count < (end - start) / 3) break;
    const difference = squares / count;
    if (pace > 0 && difference >= closest) break;
    widest = Math.max(widest, difference);
    // Less than one step of the converter is a flat line's rounding.
    if (widest > 1 && 1 - difference / widest >= LEAST_RHYTHM) {
      closest = difference;
      pace = lag;
    }
  }
  return pace;
}

/** For each block of a wave, a breath's length in samples, or 0 if it has no rhythm. NaN marks gaps. */
export function pacesOf(wave: Float32Array, rateHz: number): Uint8Array {
  const length = BLOCK_SECONDS * rateHz;
  return new Uint8Array(Math.ceil(wave.length / length)).map((_, block) => {
    const start = Math.max(0, (block - 0.5) * length);
    const end = Math.min(wave.length, (block + 1.5) * length);
    return paceOf(wave, start, end, SLOWEST_BREATH_SECONDS * rateHz);
  });
}

interface Paced {
  paces: Uint8Array;
}

/** Whether a flow sensor keeps the pace of any belt in a block. */
export function isInStep(flow: Paced, belts: Paced[], block: number): boolean {
  const ratios = belts.map((belt) => flow.paces[block] / belt.paces[block]);
  return ratios.some((ratio) => Math.max(ratio, 1 / ratio) <= WIDEST_PACE_RATIO);
}

export const blockAt = (second: number): number => Math.floor(second / BLOCK_SECONDS);

/** For each block, the share of the verdicts around it that are 1. A verdict of NaN says nothing either way. */
export function sharesAround(verdicts: Float32Array, reach = NEARBY_BLOCKS): Float32Array {
  return verdicts.map((_, block) =>
    mean(verdicts.subarray(Math.max(0, block - reach), block + reach + 1).filter(Number.isFinite)),
  );
}
