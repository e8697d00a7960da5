import { type Scoring, type Sleep, type Span, STAGES, type StageRun } from "@sleepgate/schemas";
import { best, recordOf, round, sum } from "../statistics.ts";
import { clip, endOfSpan } from "../timeline.ts";

export type Lights = Pick<Scoring, "lightsOff" | "lightsOn">;

/** Few people lie awake in bed for this long. */
const AWAKE_SECONDS = { atAnEnd: 2 * 3600, betweenSpells: 4 * 3600 };

const secondsOf = (runs: StageRun[]): number => sum(runs.map(({ duration }) => duration));
const isAsleep = ({ stage }: StageRun): boolean => stage !== "W";
const minutes = (seconds: number): number => round(seconds / 60, 3);
const percent = (part: number, whole: number): number => (whole > 0 ? round((100 * part) / whole) : 0);

export function extentOf(spans: Span[]): Span {
  const onset = spans[0]?.onset ?? 0;
  return { onset, duration: endOfSpan(spans.at(-1) ?? { onset, duration: 0 }) - onset };
}

/** From lights off to lights on, within `window`. An end that is not marked is that of `otherwise`. */
export function darkSpan({ lightsOff, lightsOn }: Lights, otherwise: Span, window?: Span): Span {
  const onset = lightsOff ?? otherwise.onset;
  const dark = { onset, duration: (lightsOn ?? endOfSpan(otherwise)) - onset };
  return clip([dark], window ?? dark)[0] ?? otherwise;
}

/** Of runs of sleep, those of the longest spell, and so without a nap on the day before or after. */
function mainSleep(asleep: StageRun[]): StageRun[] {
  const spells: StageRun[][] = [];
  for (const [i, run] of asleep.entries()) {
    if (i === 0 || run.onset - endOfSpan(asleep[i - 1]) >= AWAKE_SECONDS.betweenSpells) spells.push([]);
    spells[spells.length - 1].push(run);
  }
  return best(spells, secondsOf) ?? [];
}

/** Whether an end that no lights mark lies so far from the night's sleep that the sleeper was most likely up. */
function reachesIntoDay({ lightsOff, lightsOn }: Lights, inBed: Span, asleep: StageRun[]): boolean {
  if (asleep.length === 0) return false;
  const night = extentOf(mainSleep(asleep));
  return (
    (lightsOff === null && night.onset - inBed.onset >= AWAKE_SECONDS.atAnEnd) ||
    (lightsOn === null && endOfSpan(inBed) - endOfSpan(night) >= AWAKE_SECONDS.atAnEnd)
  );
}

/** The figures of a hypnogram, or of its part in `window`. Null when no time is staged. */
export function measureSleep(runs: StageRun[], source: Sleep["source"], lights: Lights, window?: Span): Sleep | null {
  const hypnogram = window ? clip(runs, window) : runs;
  if (hypnogram.length === 0) return null;
  const inBed = darkSpan(lights, extentOf(hypnogram), window);
  const night = clip(hypnogram, inBed);
  const asleep = night.filter(isAsleep);
  const period = extentOf(asleep);
  const awake = night.filter((run) => !isAsleep(run));
  const wakeInPeriod = clip(awake, period);
  const firstRem = asleep.find(({ stage }) => stage === "REM");
  // Sleep that was scored is never dropped, even in a nap before lights off. Wake counts only in bed.
  const totalSleep = secondsOf(hypnogram.filter(isAsleep));
  const outside = totalSleep - secondsOf(asleep);
  const timeInBed = inBed.duration + outside;
  const stageSeconds = recordOf(STAGES, (stage) =>
    secondsOf(stage === "W" ? awake : hypnogram.filter((run) => run.stage === stage)),
  );
  return {
    source,
    inBed: { onset: inBed.onset, duration: round(inBed.duration, 6) },
    lightsOff: lights.lightsOff,
    lightsOn: lights.lightsOn,
    lightsUnknown: reachesIntoDay(lights, inBed, asleep),
    timeInBedMinutes: minutes(timeInBed),
    sleepPeriodMinutes: minutes(period.duration),
    totalSleepMinutes: minutes(totalSleep),
    efficiencyPercent: percent(totalSleep, timeInBed),
    onsetLatencyMinutes: asleep.length > 0 ? minutes(period.onset - inBed.onset) : null,
    remLatencyMinutes: firstRem ? minutes(firstRem.onset - period.onset) : null,
    wakeAfterOnsetMinutes: minutes(secondsOf(wakeInPeriod)),
    finalWakeMinutes: minutes(
      secondsOf(awake.filter(({ onset }) => asleep.length > 0 && onset > asleep[asleep.length - 1].onset)),
    ),
    sleepOutsideLightsMinutes: minutes(outside),
    unscoredMinutes: minutes(inBed.duration - secondsOf(night)),
    stageMinutes: recordOf(STAGES, (stage) => minutes(stageSeconds[stage])),
    stagePercent: recordOf(STAGES, (stage) => percent(stageSeconds[stage], stage === "W" ? timeInBed : totalSleep)),
    awakenings: night.filter(
      (run, i) => i > 0 && isAsleep(night[i - 1]) && !isAsleep(run) && run.onset < endOfSpan(period) - 1e-3,
    ).length,
    transitions: night.filter((run, i) => i > 0 && run.stage !== night[i - 1].stage).length,
    hypnogram,
  };
}
