import { median } from "../statistics.ts";
import type { Beat } from "./beats.ts";

/** The rhythm is judged a minute at a time. */
const WINDOW_SECONDS = 60;
/** A minute passes for regular while most of it is. */
const BORDER_SECONDS = 40;
const LEAST_PAIRS = 10;
/** Breathing and a pattern of premature beats both repeat within this many beats. */
const LONGEST_PATTERN = 8;
/** The irregularity from which a rhythm is fibrillation whatever comes before its beats, and where P waves are absent. */
const IRREGULAR = { surely: 0.12, withoutPWaves: 0.055 };
const LEAST_P_WAVE_LIKENESS = 0.7;

/**
 * How far an interval typically is from an earlier one, at the distance at which they are most alike, as a share of
 * the usual interval. Only an irregularly irregular rhythm is unlike itself at every distance. NaN with too few beats.
 */
function irregularityOf(beats: Beat[]): number {
  const intervals = beats
    .slice(1)
    .map((beat, i) => (beat.isUsual && beats[i].isUsual ? beat.seconds - beats[i].seconds : Number.NaN));
  const usual = median(intervals);
  let least = Number.NaN;
  for (let lag = 1; lag <= LONGEST_PATTERN && !(least < IRREGULAR.withoutPWaves); lag++) {
    const changes = intervals
      .slice(lag)
      .map((interval, i) => Math.abs(interval - intervals[i]))
      .filter(Number.isFinite);
    const change = median(changes) / usual;
    if (changes.length >= LEAST_PAIRS && !(change >= least)) least = change;
  }
  return least;
}

/** 1 for an irregular minute, 0 for a regular one, and NaN for one that cannot be judged. */
function verdictOn(beats: Beat[]): number {
  const irregularity = irregularityOf(beats);
  if (Number.isNaN(irregularity)) return Number.NaN;
  const hasPWaves =
    median(beats.filter(({ isUsual }) => isUsual).map(({ pWaveLikeness }) => pWaveLikeness)) >= LEAST_P_WAVE_LIKENESS;
  return Number(irregularity >= (hasPWaves ? IRREGULAR.surely : IRREGULAR.withoutPWaves));
}

/** `irregular` is irregularly so, as in atrial fibrillation. A spell may begin or end anywhere in its `border`. */
export type Rhythm = "regular" | "border" | "irregular";

/** The rhythm in which each beat lies. */
export function rhythmsOf(beats: Beat[]): Rhythm[] {
  const windowAt = (seconds: number): number => Math.floor(seconds / WINDOW_SECONDS);
  const windows = Map.groupBy(beats, ({ seconds }) => windowAt(seconds));
  const verdicts = new Map([...windows].map(([window, own]) => [window, verdictOn(own)]));
  // One odd minute is an arousal in a regular rhythm, and chance in an irregular one. Its neighbours outvote it.
  const votes = new Map(
    [...verdicts.keys()].map((window) => {
      const known = [-1, 0, 1].map((step) => verdicts.get(window + step) ?? Number.NaN).filter(Number.isFinite);
      const irregular = known.filter(Boolean).length;
      const isTied = 2 * irregular === known.length && irregular > 0;
      return [window, isTied ? verdicts.get(window) !== 0 : 2 * irregular > known.length];
    }),
  );
  const isIrregularAt = (seconds: number): boolean => votes.get(windowAt(seconds)) === true;
  return beats.map(({ seconds }) => {
    if (isIrregularAt(seconds)) return "irregular";
    return isIrregularAt(seconds - BORDER_SECONDS) || isIrregularAt(seconds + BORDER_SECONDS) ? "border" : "regular";
  });
}
