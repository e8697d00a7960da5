import { mean, quantileAmong, runsWhere } from "../statistics.ts";
import { type Excursion, TICKS_PER_SECOND } from "./excursion.ts";
import { BLOCK_SECONDS, blockAt, sharesAround } from "./rhythm.ts";
import type { Testimony } from "./witnesses.ts";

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
/** A sensor that has shifted keeps its new size, which the nearest regular breathing before or after shows. */
const NEIGHBOUR = { seconds: 240, leastRegularity: 0.6 };

/** When a sensor shows breathing. */
export interface Attachment {
  /** 1 for each second in which it does. */
  valid: Uint8Array;
  /** For each block, the share of the blocks around it that are rhythmic. */
  regularity: Float32Array;
}

/** `sizes` has the excursion's size for each second. */
export function attachmentOf(excursion: Excursion, sizes: Float32Array, isBorneOut: Testimony): Attachment {
  const { noisy, paces, breathTicks } = excursion;
  const valid = new Uint8Array(noisy.length);
  for (const [start, end] of runsWhere(excursion.sizes.length, (tick) => excursion.sizes[tick] >= 0)) {
    valid.fill(1, Math.round(start / TICKS_PER_SECOND), Math.round((end + breathTicks) / TICKS_PER_SECOND));
  }
  const isInGap = (block: number): boolean => !paces[block] && !valid[block * BLOCK_SECONDS];
  const regularity = sharesAround(
    Float32Array.from(paces, (pace, block) => (isInGap(block) ? Number.NaN : Math.sign(pace))),
  );
  const isHeard = (second: number): boolean => sizes[second] >= 1 && !noisy[second];
  const isVouchedFor = (second: number): boolean => isHeard(second) && isBorneOut(second);
  const isBreathing = (second: number): boolean =>
    isVouchedFor(second) || (paces[blockAt(second)] > 0 && regularity[blockAt(second)] > LEAST_REGULARITY);
  const full = quantileAmong(
    sizes.filter((_, second) => isHeard(second) && isBreathing(second)),
    0.75,
  );
  if (Number.isNaN(full)) return { valid: valid.fill(0), regularity };

  const isLost = (second: number): boolean =>
    !isVouchedFor(second) && (noisy[second] === 1 || !(sizes[second] > LOST_SHARE * full));
  for (const [start, end] of runsWhere(valid.length, isLost)) {
    if (end - start > LONGEST_EVENT_SECONDS) valid.fill(0, start, end);
  }
  // A belt that strains against an obstruction has little rhythm, and is needed most just then.
  if (excursion.kind === "effort") return { valid, regularity };
  const isProven = mean(paces.map(Math.sign)) >= LEAST_PROOF;
  const sizeBetween = (start: number, end: number): number =>
    quantileAmong(sizes.subarray(Math.max(0, start), end), 0.75);
  function keepsItsSize(start: number, end: number): boolean {
    const { seconds, leastRegularity } = NEIGHBOUR;
    const before = regularity.findLastIndex(
      (share, block) => share >= leastRegularity && block < blockAt(start - seconds / 2),
    );
    const after = regularity.findIndex(
      (share, block) => share >= leastRegularity && block >= blockAt(end + seconds / 2),
    );
    const neighbours = [before, after]
      .filter((block) => block >= 0)
      .map((block) => sizeBetween(block * BLOCK_SECONDS - seconds / 2, block * BLOCK_SECONDS + seconds / 2));
    const size = sizeBetween(start, end);
    return [full, ...neighbours].some((other) => Math.max(size / other, other / size) <= WIDEST_SIZE_RATIO);
  }
  for (const [start, end] of runsWhere(valid.length, (second) => !(valid[second] && isBreathing(second)))) {
    const isAtAnEnd = start === 0 || end === valid.length;
    if (end - start <= LONGEST_UNREST_SECONDS[isAtAnEnd ? "atAnEnd" : "within"]) continue;
    // The most disturbed breathing of a night has the least rhythm, and leaving it out would lower the index.
    if (isAtAnEnd || !isProven || !keepsItsSize(start, end)) valid.fill(0, start, end);
  }
  return { valid, regularity };
}
