import { mean, quantile, runsWhere, sorted } from "../statistics.ts";
import { BREATH_TICKS, type Excursion, TICKS_PER_SECOND } from "./excursion.ts";
import { BLOCK_SECONDS } from "./rhythm.ts";

/** A signal that is lost for longer than this is a sensor that came off. */
export const LONGEST_EVENT_SECONDS = 180;
/** Of the night's fuller breaths. */
const LOST_SHARE = 0.05;
/** Three minutes to either side, so that even the longest apnea has breaths around it. */
const NEARBY_BLOCKS = LONGEST_EVENT_SECONDS / BLOCK_SECONDS;
/** Noise has a rhythmic block now and then. Breathing has more than this share of them. */
const LEAST_REGULARITY = 0.25;
/** Breathing can lose its rhythm for some minutes, in REM or awake. It gets longer if the rhythm is seen to return. */
const LONGEST_UNREST_SECONDS = { atAnEnd: 240, within: 600 };

/** When a sensor shows breathing. */
export interface Attachment {
  /** 1 for each second in which it does. */
  valid: Uint8Array;
  /** For each block, the share of the blocks around it that are rhythmic. */
  regularity: Float32Array;
}

export const blockAt = (second: number): number => Math.floor(second / BLOCK_SECONDS);

/** `sizes` has the excursion's size for each second. */
export function attachmentOf(excursion: Excursion, sizes: Float32Array): Attachment {
  const { noisy, rhythmic } = excursion;
  const valid = new Uint8Array(noisy.length);
  for (const [start, end] of runsWhere(excursion.sizes.length, (tick) => excursion.sizes[tick] >= 0)) {
    valid.fill(1, Math.round(start / TICKS_PER_SECOND), Math.round((end + BREATH_TICKS) / TICKS_PER_SECOND));
  }
  const regularity = regularityOf(rhythmic, valid);
  const isBreathing = (second: number): boolean =>
    rhythmic[blockAt(second)] === 1 && regularity[blockAt(second)] > LEAST_REGULARITY;
  const full = quantile(
    sorted(sizes.filter((size, second) => size >= 1 && !noisy[second] && isBreathing(second))),
    0.75,
  );
  if (Number.isNaN(full)) return { valid: valid.fill(0), regularity };

  const isLost = (second: number): boolean => noisy[second] === 1 || !(sizes[second] > LOST_SHARE * full);
  for (const [start, end] of runsWhere(valid.length, isLost)) {
    if (end - start > LONGEST_EVENT_SECONDS) valid.fill(0, start, end);
  }
  // A belt that strains against an obstruction has little rhythm, and is needed most just then.
  if (excursion.kind === "effort") return { valid, regularity };
  for (const [start, end] of runsWhere(valid.length, (second) => !(valid[second] && isBreathing(second)))) {
    const isAtAnEnd = start === 0 || end === valid.length;
    if (end - start > LONGEST_UNREST_SECONDS[isAtAnEnd ? "atAnEnd" : "within"]) valid.fill(0, start, end);
  }
  return { valid, regularity };
}

/** Blocks in a gap of the recording say nothing either way. */
function regularityOf(rhythmic: Uint8Array, recorded: Uint8Array): Float32Array {
  const known = Float32Array.from(rhythmic, (isRhythmic, block) =>
    isRhythmic || recorded[block * BLOCK_SECONDS] ? isRhythmic : Number.NaN,
  );
  return known.map((_, block) =>
    mean(known.subarray(Math.max(0, block - NEARBY_BLOCKS), block + NEARBY_BLOCKS + 1).filter(Number.isFinite)),
  );
}
