/** Each block is judged by the minute around its middle, which holds several breaths even between apneas. */
export const BLOCK_SECONDS = 30;
/** Five breaths a minute. */
const SLOWEST_BREATH_SECONDS = 12;
/** Noise and drift seldom reach this, and breathing seldom stays under it. */
const LEAST_RHYTHM = 0.58;

/**
 * How nearly a stretch repeats itself, from 0 to 1. A wave differs most from its copy half a breath later, and little
 * from the one a whole breath later. The difference of noise or drift from its own copy never comes back down.
 */
function rhythmOf(wave: Float32Array, start: number, end: number, longestLag: number): number {
  let widest = 0;
  let rhythm = 0;
  for (let lag = 1; lag <= longestLag && rhythm < LEAST_RHYTHM; lag++) {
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
    if (widest > 1) rhythm = Math.max(rhythm, 1 - squares / count / widest);
  }
  return rhythm;
}

/** 1 for each block in which a wave rises and falls at the pace of breathing. NaN marks its gaps. */
export function rhythmicBlocks(wave: Float32Array, rateHz: number): Uint8Array {
  const length = BLOCK_SECONDS * rateHz;
  return new Uint8Array(Math.ceil(wave.length / length)).map((_, block) => {
    const start = Math.max(0, (block - 0.5) * length);
    const end = Math.min(wave.length, (block + 1.5) * length);
    return Number(rhythmOf(wave, start, end, SLOWEST_BREATH_SECONDS * rateHz) >= LEAST_RHYTHM);
  });
}
