import { isWithin, medianAround, sum } from "../statistics.ts";
import type { Beat } from "./beats.ts";
import { rhythmsOf } from "./rhythm.ts";

/** The time from one beat to the next. */
export interface Interval {
  /** Of the second beat, on the recording's clock. */
  endSeconds: number;
  ms: number;
  /** `normal` is NN. `ectopic` touches a premature or odd beat, and `artefact` cannot be a true interval. */
  type: "normal" | "irregular" | "ectopic" | "artefact";
  /** From the interval before, when both are normal. */
  changeMs: number | null;
}

const PLAUSIBLE_MS = { least: 300, most: 2000 };
/** In fibrillation, true intervals reach further both ways. */
const PLAUSIBLE_IRREGULAR_MS = { least: 200, most: 3000 };
/** The customary 20% filter, against the median of the intervals around. */
const TOLERANCE = 0.2;
const NEIGHBOURS = 5;
const P_WAVE_LIKENESS = { absent: 0.4, clear: 0.85 };

export const secondsIn = (intervals: Interval[]): number => sum(intervals.map(({ ms }) => ms)) / 1000;

/** Sorts the beats of a gap-free stretch into normal ones and others, and its intervals by type. */
export function classifyBeats(beats: Beat[]): { isNormal: boolean[]; intervals: Interval[] } {
  // Interval `i` ends with beat `i + 1`.
  const lengths = Float64Array.from(beats.slice(1), ({ seconds }, i) => 1000 * (seconds - beats[i].seconds));
  const usual = lengths.map((_, i) => medianAround(lengths, i, NEIGHBOURS));
  // A beat that is only a little early gives itself away by the pause that follows.
  const endsEarly = (i: number): boolean =>
    lengths[i] < (1 - TOLERANCE) * usual[i] ||
    (lengths[i] < (1 - TOLERANCE / 2) * lengths[i - 1] && lengths[i + 1] - lengths[i] > 1.5 * TOLERANCE * usual[i]);
  const rhythms = rhythmsOf(beats);
  // In a lead where an ectopic beat looks much like the others, it still lacks their P wave.
  const pWaves = Float64Array.from(beats, ({ pWaveLikeness }) => pWaveLikeness);
  const lacksPWave = (i: number): boolean =>
    pWaves[i] < P_WAVE_LIKENESS.absent && medianAround(pWaves, i, NEIGHBOURS) > P_WAVE_LIKENESS.clear;
  const isNormal = beats.map(
    ({ isUsual }, i) => isUsual && rhythms[i] === "regular" && !endsEarly(i - 1) && !lacksPWave(i),
  );

  function typeOf(ms: number, i: number): Interval["type"] {
    const isIrregular = rhythms[i] === "irregular" || rhythms[i + 1] === "irregular";
    if (isIrregular) return isWithin(ms, PLAUSIBLE_IRREGULAR_MS) ? "irregular" : "artefact";
    if (!isWithin(ms, PLAUSIBLE_MS)) return "artefact";
    if (!isNormal[i] || !isNormal[i + 1]) return "ectopic";
    return ms <= (1 + TOLERANCE) * usual[i] ? "normal" : "artefact";
  }
  const types = Array.from(lengths, typeOf);
  const intervals = types.map((type, i) => ({
    endSeconds: beats[i + 1].seconds,
    ms: lengths[i],
    type,
    changeMs: type === "normal" && types[i - 1] === "normal" ? lengths[i] - lengths[i - 1] : null,
  }));
  return { isNormal, intervals };
}
