import { mean, quantile, runsWhere, sorted } from "../statistics.ts";
import { BREATH_TICKS, type Excursion, TICKS_PER_SECOND } from "./excursion.ts";
import { BLOCK_SECONDS, blockAt, sharesAround } from "./rhythm.ts";

/** A signal that is lost for longer than this is a sensor that came off. */
export const LONGEST_EVENT_SECONDS = 180;
/** Of the night's fuller breaths. */
const LOST_SHARE = 0.05;
/** Noise has a rhythmic block now and then. Breathing has more than this share of them. */
const LEAST_REGULARITY = 0.25;
/** Breathing can lose its rhythm for some minutes, in REM or awake. It gets longer if the rhythm is seen to return. */
const LONGEST_UNREST_SECONDS = { atAnEnd: 240, within: 600 };
/** It gets as long as it takes from a sensor that is rhythmic for this share of the night, if the size stays alike. */
const LEAST_PROOF = 1 / 3;
const WIDEST_SIZE_RATIO = 3;

/** When a sensor shows breathing. */
export interface Attachment {
  /** 1 for each second in which it does. */
  valid: Uint8Array;
  /** For each block, the share of the blocks around it that are rhythmic. */
  regularity: Float32Array;
}

/** `sizes` has the excursion's size for each second. */
export function attachmentOf(excursion: Excursion, sizes: Float32Array): Attachment {
  const { noisy, paces } = excursion;
  const valid = new Uint8Array(noisy.length);
  for (const [start, end] of runsWhere(excursion.sizes.length, (tick) => excursion.sizes[tick] >= 0)) {
    valid.fill(1, Math.round(start / TICKS_PER_SECOND), Math.round((end + BREATH_TICKS) / TICKS_PER_SECOND));
  }
  const isInGap = (block: number): boolean => !paces[block] && !valid[block * BLOCK_SECONDS];
  const regularity = sharesAround(
    Float32Array.from(paces, (pace, block) => (isInGap(block) ? Number.NaN : Math.sign(pace))),
  );
  const isBreathing = (second: number): boolean =>
    paces[blockAt(second)] > 0 && regularity[blockAt(second)] > LEAST_REGULARITY;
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
  const isProven = mean(paces.map(Math.sign)) >= LEAST_PROOF;
  function keepsItsSize(start: number, end: number): boolean {
    const ratio = quantile(sorted(sizes.subarray(start, end)), 0.75) / full;
    return Math.max(ratio, 1 / ratio) <= WIDEST_SIZE_RATIO;
  }
  for (const [start, end] of runsWhere(valid.length, (second) => !(valid[second] && isBreathing(second)))) {
    const isAtAnEnd = start === 0 || end === valid.length;
    if (end - start <= LONGEST_UNREST_SECONDS[isAtAnEnd ? "atAnEnd" : "within"]) continue;
    // The most disturbed breathing of a night has the least rhythm, and leaving it out would lower the index.
    if (isAtAnEnd || !isProven || !keepsItsSize(start, end)) valid.fill(0, start, end);
  }
  return { valid, regularity };
}
