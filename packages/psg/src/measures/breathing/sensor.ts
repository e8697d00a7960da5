import { quantile, sorted } from "../statistics.ts";
import { type Attachment, attachmentOf } from "./attachment.ts";
import { type Excursion, sizesPerSecond, TICKS_PER_SECOND } from "./excursion.ts";
import type { Testimony } from "./witnesses.ts";

/** A flow sensor or a belt, with the size that its breaths are measured against. NaN where there were too few. */
export interface Sensor extends Excursion, Attachment {
  /** The median breath of the two minutes before, which an apnea is measured against. */
  usualAt(tick: number): number;
  /** The largest breaths of the two minutes around, which a hypopnea is measured against. */
  fullAt(tick: number): number;
}

export const BASELINE_SECONDS = 120;
const STEP_SECONDS = 10;
const LEAST_BASELINE_SECONDS = 8;
/** Where breathing is unstable, the AASM's baseline is the three largest breaths: a tenth of two minutes. */
const LARGEST_BREATHS = 0.9;
/** Under this share of the very largest breaths, a size is a pause and not a breath. */
const PAUSE_SHARE = 0.2;
const CONTEXT_SECONDS = 600;
/** Breathing is stable where its larger breaths are at most this many times its smaller ones. */
const STABLE_SPREAD = 1.4;

export const secondAt = (tick: number): number => Math.floor(tick / TICKS_PER_SECOND);

/** NaN where the sensor shows no breathing. */
export function sizeAt({ sizes, valid }: Sensor, tick: number): number {
  return valid[secondAt(tick)] ? sizes[tick] : Number.NaN;
}

/**
 * The most that a baseline may be, given the sizes of ten minutes. A movement can be ten times a breath, and would
 * make events of the normal breaths around it. In stable breathing, so would a few deep breaths.
 */
function ceilingsOf(ascending: Float32Array): { usual: number; full: number } {
  const large = quantile(ascending, LARGEST_BREATHS);
  const isStable = large <= STABLE_SPREAD * quantile(ascending, 1 - LARGEST_BREATHS);
  const usual = 2 * quantile(ascending, 0.85);
  return { usual, full: isStable ? large : usual };
}

/** Earlier apneas must not lower the baseline, so the median is of the real breaths. */
function usualBreath(ascending: Float32Array, ceiling: number): number {
  const least = PAUSE_SHARE * Math.min(quantile(ascending, 0.95), ceiling);
  const breaths = ascending.subarray(ascending.findLastIndex((size) => size < least) + 1);
  return breaths.length < LEAST_BASELINE_SECONDS ? Number.NaN : Math.min(quantile(breaths, 0.5), ceiling);
}

export function sensorOf(excursion: Excursion, isBorneOut: Testimony): Sensor {
  const perSecond = sizesPerSecond(excursion);
  const attachment = attachmentOf(excursion, perSecond, isBorneOut);
  const sizes = perSecond.map((size, second) => (attachment.valid[second] ? size : Number.NaN));
  const sizesAround = (centre: number, seconds: number): Float32Array =>
    sorted(sizes.subarray(Math.max(0, centre - seconds / 2), centre + seconds / 2));
  const ceilings = Array.from({ length: Math.ceil(sizes.length / BASELINE_SECONDS) }, (_, i) =>
    ceilingsOf(sizesAround((i + 0.5) * BASELINE_SECONDS, CONTEXT_SECONDS)),
  );

  const steps = Math.ceil(sizes.length / STEP_SECONDS);
  const usual = new Float32Array(steps).fill(Number.NaN);
  const full = new Float32Array(steps);
  const ceilingAt = (step: number) => ceilings[Math.floor((step * STEP_SECONDS) / BASELINE_SECONDS)];
  // The two minutes around one step are the two minutes before a later one, so each window is sorted once.
  const lead = BASELINE_SECONDS / 2 / STEP_SECONDS;
  for (let step = 1 - lead; step < steps; step++) {
    const ascending = sizesAround(step * STEP_SECONDS, BASELINE_SECONDS);
    if (step >= 0) full[step] = Math.min(quantile(ascending, LARGEST_BREATHS), ceilingAt(step).full);
    if (step + lead < steps) usual[step + lead] = usualBreath(ascending, ceilingAt(step + lead).usual);
  }
  const stepAt = (tick: number): number => Math.floor(tick / (TICKS_PER_SECOND * STEP_SECONDS));
  return { ...excursion, ...attachment, usualAt: (tick) => usual[stepAt(tick)], fullAt: (tick) => full[stepAt(tick)] };
}
