// The rule of Feinberg and Floyd (1979), as Blume and Cajochen (2021) state it.
import type { Sleep, SleepCycle, SleepCycles, StageRun } from "@sleepgate/schemas";
import { mean, round, roundOrNull, sum } from "../statistics.ts";
import { clip } from "../timeline.ts";
import { extentOf } from "./sleep.ts";

/** The night's first REM period may be of any length. */
const LEAST_MINUTES = { nrem: 15, rem: 5 };

const isRem = ({ stage }: StageRun): boolean => stage === "REM";
const minutesOf = (runs: StageRun[]): number => sum(runs.map(({ duration }) => duration)) / 60;
const remMinutesOf = (runs: StageRun[]): number => minutesOf(runs.filter(isRem));
const nremMinutesOf = (runs: StageRun[]): number => minutesOf(runs.filter((run) => !isRem(run)));

/** REM that is parted by too little NREM for a period is one episode. Each is given as its first and last index. */
function remEpisodes(asleep: StageRun[]): { first: number; last: number }[] {
  const episodes: { first: number; last: number }[] = [];
  for (const [i, run] of asleep.entries()) {
    if (!isRem(run)) continue;
    const previous = episodes.at(-1);
    if (previous && nremMinutesOf(asleep.slice(previous.last, i)) < LEAST_MINUTES.nrem) previous.last = i;
    else episodes.push({ first: i, last: i });
  }
  return episodes;
}

function cycleOf(runs: StageRun[], complete: boolean): SleepCycle {
  const { onset, duration } = extentOf(runs);
  return {
    onset,
    duration: round(duration, 6),
    nremMinutes: round(nremMinutesOf(runs)),
    remMinutes: round(remMinutesOf(runs)),
    complete,
  };
}

/** The cycles of the time in bed. Null when it holds no period of NREM sleep. */
export function measureCycles(sleep: Sleep | null): SleepCycles | null {
  if (!sleep) return null;
  const asleep = clip(sleep.hypnogram, sleep.inBed).filter(({ stage }) => stage !== "W");
  const complete: SleepCycle[] = [];
  let start = 0;
  for (const { first, last } of remEpisodes(asleep)) {
    const isRemPeriod = complete.length === 0 || remMinutesOf(asleep.slice(first, last + 1)) >= LEAST_MINUTES.rem;
    if (!isRemPeriod || nremMinutesOf(asleep.slice(start, first)) < LEAST_MINUTES.nrem) continue;
    complete.push(cycleOf(asleep.slice(start, last + 1), true));
    start = last + 1;
  }
  const rest = asleep.slice(start);
  const cycles = nremMinutesOf(rest) >= LEAST_MINUTES.nrem ? [...complete, cycleOf(rest, false)] : complete;
  if (cycles.length === 0) return null;
  return {
    cycles,
    completeCount: complete.length,
    meanMinutes: roundOrNull(mean(complete.map(({ nremMinutes, remMinutes }) => nremMinutes + remMinutes))),
  };
}
