// How a channel's numbers become EDF's integers. Integers stay as they are wherever a header can state their scale.
import { type Calibration, InputError, scaleOf, unitFactor, type Warning } from "@sleepgate/edf-core";
import { digitalRange, fitNumber, type SampleBytes } from "@sleepgate/edf-core/internal";
import type { Channel } from "../format.ts";
import type { Extent } from "./survey.ts";

export interface Quantiser {
  unit: string;
  calibration: Calibration;
  sampleBytes: SampleBytes;
  /** An integer is `gain * stored + offset`, rounded, and kept within the calibration's range. */
  gain: number;
  offset: number;
  warnings: Warning[];
}

/** A header's eight characters may put a value off by this share of a step. */
const MOST_ERROR_STEPS = 0.25;
/** The steps that a signal's usual swing must keep. For EEG, 250 are about a third of a microvolt each. */
const LEAST_STEPS_PER_SWING: Record<SampleBytes, number> = { 2: 250, 3: 1000 };
/** The room that is left around a signal when an artefact must be cut off, in its usual swings. */
const MARGIN_SWINGS = { least: 10, most: 1000 };
/** Saturations, rates and pressures lie below this, and matter to about this share of their level. */
const READING = { highest: 300, swingShare: 0.02 };
/** What a header can state, with a sign. */
const LARGEST_VALUE = 9_999_999;

/** In volts, EEG would have only two or three digits in a header. */
function inHandyUnit(channel: Channel, extent: Extent): Channel {
  const { low, high } = extent.usual();
  const size = Math.max(...[low, high].map((value) => Math.abs(value * channel.gain + channel.offset)));
  if (unitFactor(channel.unit, "V") !== 1 || !(size < 0.1)) return channel;
  return { ...channel, unit: "uV", gain: channel.gain * 1e6, offset: channel.offset * 1e6 };
}

function keptAsIntegers(
  { unit, gain, offset }: Channel,
  [min, max]: [number, number],
  sampleBytes: SampleBytes,
): Quantiser | null {
  const widest = digitalRange(sampleBytes);
  if (!(min < max && max - min <= widest.digitalMax - widest.digitalMin)) return null;
  const shift = min >= widest.digitalMin && max <= widest.digitalMax ? 0 : widest.digitalMin - min;
  const ends = [min, max].map((stored) => gain * stored + offset);
  if (!ends.every((end) => Math.abs(end) < LARGEST_VALUE)) return null;
  const nearest = (value: number): number =>
    [fitNumber(value, "up"), fitNumber(value, "down")].reduce((a, b) =>
      Math.abs(a - value) <= Math.abs(b - value) ? a : b,
    );
  const stated = ends.map(nearest);
  if (stated.some((value, at) => Math.abs(value - ends[at]) > MOST_ERROR_STEPS * Math.abs(gain))) return null;
  const calibration = {
    digitalMin: min + shift,
    digitalMax: max + shift,
    physicalMin: stated[0],
    physicalMax: stated[1],
  };
  return { unit, calibration, sampleBytes, gain: 1, offset: shift, warnings: [] };
}

/** A steady SpO2 has only ripples, beside which every desaturation would pass for an artefact. */
function leastSwingOf({ unit, gain, offset }: Channel, storedLevel: number): number {
  const highest = READING.highest / (unitFactor(unit, "uV") ?? 1);
  return (READING.swingShare * Math.min(highest, Math.abs(gain * storedLevel + offset))) / Math.abs(gain);
}

/** The whole range if its steps are fine enough, and else the room around where the signal usually is. */
function rangeToKeep(channel: Channel, extent: Extent, sampleBytes: SampleBytes): [number, number] {
  const { min, max } = extent;
  const { low, high, ...usual } = extent.usual();
  const swing = Math.max(usual.swing, leastSwingOf(channel, high));
  const widest = (2 ** (8 * sampleBytes) * swing) / LEAST_STEPS_PER_SWING[sampleBytes];
  if (max - min <= widest) return [min, max];
  const roomSwings = (widest - (high - low)) / 2 / swing;
  if (sampleBytes === 2 && roomSwings < MARGIN_SWINGS.least) {
    const message = `"${channel.label}" drifts too far for the 16 bits of EDF, whose steps would be coarse. Write a .bdf file.`;
    throw new InputError("coarse-steps", message);
  }
  const margin = swing * (sampleBytes === 2 ? roomSwings : MARGIN_SWINGS.most);
  return [Math.max(min, low - margin), Math.min(max, high + margin)];
}

function rescaled(channel: Channel, extent: Extent, sampleBytes: SampleBytes): Quantiser {
  const { label, unit, gain, offset } = channel;
  const kept = extent.min <= extent.max ? rangeToKeep(channel, extent, sampleBytes) : [];
  // A missing sample is written as 0.
  const ends = [...kept.map((stored) => gain * stored + offset), ...(extent.missingCount > 0 ? [0] : [])];
  const physicalMin = fitNumber(Math.max(-LARGEST_VALUE, Math.min(...ends)), "down");
  const highest = fitNumber(Math.min(LARGEST_VALUE, Math.max(...ends)), "up");
  const physicalMax = highest > physicalMin ? highest : fitNumber(physicalMin + 1, "up");
  const calibration = { ...digitalRange(sampleBytes), physicalMin, physicalMax };
  const scale = scaleOf(calibration);
  const isCut = kept[0] > extent.min || kept[1] < extent.max || ends.some((end) => Math.abs(end) > LARGEST_VALUE);
  const remedy = sampleBytes === 2 ? " A .bdf file has room for more." : "";
  const message = `"${label}" has an artefact far beyond its usual range. It was cut off at ${physicalMin} and ${physicalMax}, so that the rest keeps fine steps.${remedy}`;
  const warnings = isCut ? [{ code: "artefact-clipped", message }] : [];
  return {
    unit,
    calibration,
    sampleBytes,
    gain: gain / scale.gain,
    offset: (offset - scale.offset) / scale.gain,
    warnings,
  };
}

/** Takes 16 bits where they lose nothing, and else up to `mostBytes`. */
export function quantiserOf(given: Channel, extent: Extent, mostBytes: SampleBytes): Quantiser {
  const channel = inHandyUnit(given, extent);
  const { min, max, areIntegers } = extent;
  const { digitalMin, digitalMax } = digitalRange(2);
  // The recorder's own rails come first, since a signal that lies on them is clipped.
  const ranges: ([number, number] | undefined)[] = areIntegers
    ? [channel.rails, [digitalMin, digitalMax], [min - 1, max + 1]]
    : [];
  for (const range of ranges) {
    if (!range || range[0] > min || range[1] < max) continue;
    const kept = keptAsIntegers(channel, range, 2) ?? keptAsIntegers(channel, range, mostBytes);
    if (kept) return kept;
  }
  return rescaled(channel, extent, mostBytes);
}

/** A missing sample reads 0, which the measures take for a sensor that is off. */
export function quantise(
  stored: Float64Array,
  { calibration, gain, offset }: Quantiser,
  target: Int16Array | Int32Array,
  at: number,
): void {
  const { digitalMin, digitalMax } = calibration;
  const scale = scaleOf(calibration);
  const zero = -scale.offset / scale.gain;
  for (let i = 0; i < stored.length; i++) {
    const value = Number.isFinite(stored[i]) ? stored[i] * gain + offset : zero;
    target[at + i] = Math.max(digitalMin, Math.min(digitalMax, Math.round(value)));
  }
}
