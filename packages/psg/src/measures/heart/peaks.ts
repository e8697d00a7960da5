import { median, medianAround, quantile } from "../statistics.ts";

const QRS_SECONDS = 0.1;
/** Pan and Tompkins's refractory period and T-wave window. */
export const REFRACTORY_SECONDS = 0.2;
const T_WAVE_SECONDS = 0.36;
/** In usual intervals: a gap that may hide a beat, and the least distance of a beat that is not early. */
const MISSED_BEAT = 1.5;
const ON_TIME = 0.6;
const LEAST_EARLY_MARGIN = 3;
/** Of the nearby beats' energy. */
const THRESHOLD = 0.2;
/** A block holds a beat at any rate above 30 a minute. */
const BLOCK_SECONDS = 2;
const NEARBY_BLOCKS = 4;
/** Energy at the peaks over that between them. Noise alone reaches about 7. */
const LEAST_CONTRAST = 14;
/** A complex, even a wide one, has spent its energy this far from its middle. */
const COMPLEX_REACH_SECONDS = 0.16;

export interface Peak {
  /** In samples, and between them. */
  apex: number;
  /** Its energy over the most that lies unclaimed between it and the peaks to either side. */
  margin: number;
}

function energyOf(band: Float64Array, reach: number, energy: Float64Array): Float64Array {
  let total = 0;
  for (let i = -reach; i < band.length; i++) {
    if (i + reach < band.length) total += band[i + reach] * band[i + reach];
    if (i > reach) total -= band[i - reach - 1] * band[i - reach - 1];
    if (i >= 0) energy[i] = total;
  }
  return energy;
}

/** The energy of a typical beat near each block, or NaN where no beats stand out of the noise. */
function beatLevels(energy: Float64Array, block: number): number[] {
  const count = Math.ceil(energy.length / block);
  const tops = new Float32Array(count);
  const floors = new Float32Array(count);
  const probes = new Float32Array(20);
  for (let b = 0; b < count; b++) {
    const start = Math.max(0, Math.min(b * block, energy.length - block));
    const length = Math.min(block, energy.length);
    let top = 0;
    for (let i = start; i < start + length; i++) if (energy[i] > top) top = energy[i];
    for (let i = 0; i < probes.length; i++) probes[i] = energy[start + Math.floor((i * length) / probes.length)];
    tops[b] = top;
    floors[b] = quantile(probes.sort(), 0.25);
  }
  return Array.from(tops, (_, b) => {
    const top = medianAround(tops, b, NEARBY_BLOCKS);
    // Less than one step of the converter is a flat line's rounding.
    return top > LEAST_CONTRAST * medianAround(floors, b, NEARBY_BLOCKS) && top > 1 ? top : Number.NaN;
  });
}

/** The energy at a sample, as a share of that of the beats near it. */
const shareAt = (energy: Float64Array, levels: number[], block: number, at: number): number =>
  energy[at] / levels[(at / block) | 0];

/** The peaks of energy that may be complexes, without those that are the T wave of the one before. */
function candidatesIn(energy: Float64Array, levels: number[], block: number, rateHz: number): number[] {
  const candidates: number[] = [];
  for (let i = 1; i < energy.length - 1; i++) {
    const isPeak = energy[i] > energy[i - 1] && energy[i] >= energy[i + 1];
    if (!(isPeak && shareAt(energy, levels, block, i) > THRESHOLD / 4)) continue;
    const last = candidates.at(-1) ?? Number.NEGATIVE_INFINITY;
    const seconds = (i - last) / rateHz;
    if (seconds >= T_WAVE_SECONDS) candidates.push(i);
    else if (energy[i] > energy[last] * (seconds < REFRACTORY_SECONDS ? 1 : 3)) candidates[candidates.length - 1] = i;
    else if (seconds >= REFRACTORY_SECONDS && energy[i] > energy[last] / 3) candidates.push(i);
  }
  return candidates;
}

function complexesIn(energy: Float64Array, rateHz: number): number[] {
  const block = Math.round(BLOCK_SECONDS * rateHz);
  const levels = beatLevels(energy, block);
  const candidates = candidatesIn(energy, levels, block, rateHz);
  const sure = candidates.filter((at) => shareAt(energy, levels, block, at) > THRESHOLD);
  const usual = median(sure.slice(1).map((at, i) => at - sure[i]));
  const reach = Math.round(COMPLEX_REACH_SECONDS * rateHz);

  /** A small complex is a beat only where one is missing: if it comes on time, or early and clear of the noise. */
  function fillsGap(at: number, before: number, after: number): boolean {
    if (!(after - before > MISSED_BEAT * usual)) return false;
    const room = Math.min(at - before, after - at);
    if (room > ON_TIME * usual) return true;
    const noise = Math.max(topBetween(energy, before, at, reach), topBetween(energy, at, after, reach));
    return room > T_WAVE_SECONDS * rateHz && energy[at] > LEAST_EARLY_MARGIN * noise;
  }
  let next = 0;
  return candidates.filter((at) => (at === sure[next] ? ++next : fillsGap(at, sure[next - 1], sure[next])));
}

/** The most energy between two complexes that belongs to neither. */
function topBetween(energy: Float64Array, first: number, second: number, reach: number): number {
  let top = 0;
  for (let i = first + reach; i < second - reach; i++) if (energy[i] > top) top = energy[i];
  return top;
}

function highestNear(band: Float64Array, at: number, reach: number, sign: number): number {
  let top = at;
  for (let i = Math.max(1, at - reach); i <= Math.min(band.length - 2, at + reach); i++) {
    if (sign * band[i] > sign * band[top]) top = i;
  }
  return top;
}

/** Each complex's apex, on the side to which most of them point, between samples by a parabola. */
function apexesOf(band: Float64Array, complexes: number[], reach: number): number[] {
  const leans = complexes.map((at) => band[highestNear(band, at, reach, 1)] + band[highestNear(band, at, reach, -1)]);
  const sign = median(leans) < 0 ? -1 : 1;
  return complexes.map((at) => {
    const top = highestNear(band, at, reach, sign);
    const shift = (band[top - 1] - band[top + 1]) / (2 * (band[top - 1] - 2 * band[top] + band[top + 1]));
    return top + (Math.abs(shift) <= 1 ? shift : 0);
  });
}

function marginsOf(energy: Float64Array, complexes: number[], rateHz: number): number[] {
  const reach = Math.round(COMPLEX_REACH_SECONDS * rateHz);
  const residues = complexes.map((at, i) => topBetween(energy, at, complexes[i + 1] ?? at, reach));
  return complexes.map((at, i) => energy[at] / Math.max(residues[i - 1] ?? 0, residues[i]));
}

/** The R peaks in a few minutes of ECG that is filtered to the QRS band. `scratch` is as long as it. */
export function findPeaks(band: Float64Array, rateHz: number, scratch: Float64Array): Peak[] {
  const reach = Math.round((QRS_SECONDS / 2) * rateHz);
  const energy = energyOf(band, reach, scratch);
  const complexes = complexesIn(energy, rateHz);
  const margins = marginsOf(energy, complexes, rateHz);
  return apexesOf(band, complexes, reach).map((apex, i) => ({ apex, margin: margins[i] }));
}
