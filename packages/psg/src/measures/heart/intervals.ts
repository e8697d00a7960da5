import { medianAround } from "../statistics.ts";
import type { Beat } from "./beats.ts";
import { inIrregularRhythm } from "./rhythm.ts";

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

const isWithin = (ms: number, { least, most }: typeof PLAUSIBLE_MS): boolean => ms >= least && ms <= most;

/** Sorts the beats of a gap-free stretch into normal ones and others, and its intervals by type. */
export function classifyBeats(beats: Beat[]): { isNormal: boolean[]; intervals: Interval[] } {
  // Interval `i` ends with beat `i + 1`.
  const lengths = Float64Array.from(beats.slice(1), ({ seconds }, i) => 1000 * (seconds - beats[i].seconds));
  const usual = lengths.map((_, i) => medianAround(lengths, i, NEIGHBOURS));
  // A beat that is only a little early gives itself away by the pause that follows.
  const endsEarly = (i: number): boolean =>
    lengths[i] < (1 - TOLERANCE) * usual[i] ||
    (lengths[i] < (1 - TOLERANCE / 2) * lengths[i - 1] && lengths[i + 1] - lengths[i] > 1.5 * TOLERANCE * usual[i]);
  const isIrregular = inIrregularRhythm(beats);
  const isNormal = beats.map(({ isUsual }, i) => isUsual && !isIrregular[i] && !endsEarly(i - 1));

  function typeOf(ms: number, i: number): Interval["type"] {
    if (isIrregular[i] || isIrregular[i + 1]) return isWithin(ms, PLAUSIBLE_IRREGULAR_MS) ? "irregular" : "artefact";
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
