import { type ChannelData, dropIslands, perSecond } from "../channel.ts";
import { median, round, runsWhere, sum } from "../statistics.ts";

export interface Saturation {
  kind: "spo2";
  label: string;
  /** For each second, in percent. NaN in gaps and dropouts. */
  values: Float32Array;
  validSeconds: number;
}

const LOWEST_PERCENT = 50;
/** Blood does not change faster than this, in points a second. */
const STEEPEST_SLOPE = 4;
const SPIKE = { points: 10, seconds: 5 };

const isPlausible = (percent: number): boolean => percent >= LOWEST_PERCENT && percent < 100.5;

/** Some recorders store a fraction, or tenths of a percent. The scale is the one that makes most values plausible. */
function inPercent(raw: Float32Array): Float32Array {
  const level = median(raw.filter((value) => [1, 100, 0.1].some((scale) => isPlausible(value * scale))));
  const isSaturation = (scale: number): boolean => level * scale >= 70 && level * scale < 100.5;
  const scale = raw.some(isPlausible) && level < 2 ? 1 : ([100, 0.1].find(isSaturation) ?? 1);
  return raw.map((value) => (isPlausible(value * scale) ? Math.min(100, round(value * scale, 1)) : Number.NaN));
}

/** An oximeter's whole percents come through an analogue input as, say, 96.1 and 93.4. That is still a fall of 3. */
function holdsWholePercents(values: Float32Array): boolean {
  const counts = new Uint32Array(1010);
  for (const value of values) if (value > 0) counts[Math.round(value * 10)]++;
  const peaks = Array.from({ length: 51 }, (_, i) => Math.max(...counts.subarray(495 + 10 * i, 505 + 10 * i)));
  const total = sum(counts);
  return sum(peaks) > 0.9 * total && peaks.filter((count) => count > total / 200).length >= 5;
}

function removeArtefacts(values: Float32Array): void {
  for (let second = 1; second < values.length; second++) {
    const before = values[second - 1];
    if (!(before - values[second] > SPIKE.points)) continue;
    const length = values.subarray(second, second + SPIKE.seconds + 1).findIndex((v) => !(before - v > STEEPEST_SLOPE));
    if (length > 0) values.fill(Number.NaN, second, second + length);
  }
  // A filtered signal slides into and out of a dropout.
  for (const [start, end] of runsWhere(values.length, (second) => Number.isNaN(values[second]))) {
    for (let at = start - 1; Math.abs(values[at] - values[at - 1]) > STEEPEST_SLOPE; at--) values[at] = Number.NaN;
    for (let at = end; Math.abs(values[at] - values[at + 1]) > STEEPEST_SLOPE; at++) values[at] = Number.NaN;
  }
  dropIslands(values);
}

export function readSaturation(channel: ChannelData): Saturation {
  const percents = inPercent(perSecond(channel));
  const values = holdsWholePercents(percents) ? percents.map(Math.round) : percents;
  removeArtefacts(values);
  return { kind: "spo2", label: channel.signal.label, values, validSeconds: values.filter(Number.isFinite).length };
}
