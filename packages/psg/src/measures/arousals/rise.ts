import { everyNth, median, runningMedian } from "../statistics.ts";
import { TICKS_PER_SECOND } from "./activity.ts";

/** A median of this reach steadies a level, and leaves the edges of a rise where they are. */
const STEADYING_TICKS = 2;
/** The baseline is the median of the 21 s that end just before. */
const BASELINE = { reachSeconds: 10, lagSeconds: 12 };
/** Under this share of its usual level, an electrode has lost contact, and whatever follows would be a rise. */
const LOST_SHARE = 0.01;

/** How many times a level at some tick is that of the time before another. NaN where either is unknown. */
export type Rise = (tick: number, fromTick: number) => number;

export function riseOf(levels: Float32Array): Rise {
  const steady = runningMedian(levels, STEADYING_TICKS);
  const perSecond = everyNth(steady, TICKS_PER_SECOND);
  const floor = LOST_SHARE * median(perSecond);
  const medians = runningMedian(perSecond, BASELINE.reachSeconds);
  const baselines = medians.map((_, second) => {
    const centre = Math.max(BASELINE.reachSeconds, second - BASELINE.lagSeconds);
    const isAfterGap = Number.isNaN(perSecond[centre - BASELINE.reachSeconds]) && centre > BASELINE.reachSeconds;
    return medians[centre] > floor && !isAfterGap ? medians[centre] : Number.NaN;
  });
  return (tick, fromTick) => steady[tick] / baselines[Math.floor(fromTick / TICKS_PER_SECOND)];
}

/** The mean rise of several channels. No one channel can count for more than `most`. */
export function meanRise(rises: Rise[], most: number): Rise {
  return (tick, fromTick) => {
    let total = 0;
    let count = 0;
    for (const rise of rises) {
      const times = rise(tick, fromTick);
      if (Number.isNaN(times)) continue;
      total += Math.min(most, times);
      count++;
    }
    return total / count;
  };
}
