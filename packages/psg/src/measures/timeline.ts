import { type Series, type Span, STAGES, type Stage, type StageRun } from "@sleepgate/schemas";
import { round, roundOrNull, sum } from "./statistics.ts";

export const endOfSpan = ({ onset, duration }: Span): number => onset + duration;

export function overlapSeconds(a: Span, b: Span): number {
  return Math.max(0, Math.min(endOfSpan(a), endOfSpan(b)) - Math.max(a.onset, b.onset));
}

/** A span with some seconds more at each end. */
export function padded({ onset, duration }: Span, seconds: number): Span {
  return { onset: onset - seconds, duration: duration + 2 * seconds };
}

export const byOnset = (a: Span, b: Span): number => a.onset - b.onset;

/** The parts of `spans` that lie within `window`. */
export function clip<Item extends Span>(spans: Item[], window: Span): Item[] {
  return spans
    .map((span) => ({ ...span, onset: Math.max(span.onset, window.onset), duration: overlapSeconds(span, window) }))
    .filter(({ duration }) => duration > 0);
}

/** The night second by second, indexed on the recording's clock. */
export interface Timeline {
  analysed: Span;
  /** A position in STAGES, or -1. */
  stages: Int8Array;
  /** 1 where something was recorded. */
  recorded: Uint8Array;
  /** From lights off to lights on, or else all that is analysed. */
  dark: Span;
}

export function timelineOf(analysed: Span, segments: Span[], runs: StageRun[], dark: Span): Timeline {
  const length = Math.round(endOfSpan(analysed));
  const stages = new Int8Array(length).fill(-1);
  const recorded = new Uint8Array(length);
  const secondsOf = (span: Span): [number, number] => [Math.round(span.onset), Math.round(endOfSpan(span))];
  for (const run of clip(runs, analysed)) stages.fill(STAGES.indexOf(run.stage), ...secondsOf(run));
  for (const segment of clip(segments, analysed)) recorded.fill(1, ...secondsOf(segment));
  return { analysed, stages, recorded, dark };
}

export function stageAt({ stages }: Timeline, seconds: number): Stage | null {
  return STAGES[stages[Math.floor(seconds)]] ?? null;
}

export const isAsleepAt = ({ stages }: Timeline, seconds: number): boolean => stages[Math.floor(seconds)] > 0;

/** The time that an index is "per hour of". */
export interface Basis {
  perHourOf: "sleep" | "recording";
  /** 1 for each second that counts. */
  seconds: Uint8Array;
  hours: number;
}

const ENOUGH_SECONDS = { least: 30, most: 300 };

/** The valid time that a figure must rest on: five minutes, or half of a recording that is shorter than ten. */
export function enoughSeconds({ recorded }: Timeline): number {
  return Math.max(ENOUGH_SECONDS.least, Math.min(ENOUGH_SECONDS.most, sum(recorded) / 2));
}

/** The least time in a stage, or in several, that gives a figure of its own. */
export const LEAST_STAGE_SECONDS = 120;

/** The valid seconds of sleep or, if there are too few, those of the recording. Null when those are too few too. */
export function basisOf(timeline: Timeline, isValid: (second: number) => boolean, leastSeconds = 1): Basis | null {
  const { stages, recorded, dark } = timeline;
  const lightsOff = Math.round(dark.onset);
  const lightsOn = Math.round(endOfSpan(dark));
  const choices: [Basis["perHourOf"], (second: number) => boolean][] = [
    ["sleep", (second) => stages[second] > 0],
    ["recording", (second) => second >= lightsOff && second < lightsOn],
  ];
  for (const [perHourOf, isInside] of choices) {
    const seconds = recorded.map((on, second) => (on && isInside(second) && isValid(second) ? 1 : 0));
    const total = sum(seconds);
    if (total >= leastSeconds) return { perHourOf, seconds, hours: total / 3600 };
  }
  return null;
}

/** By the AASM's rule, an event counts if any of it lies in sleep. This is the first such second, or -1. */
export function countedSecond({ seconds }: Basis, event: Span): number {
  const first = Math.floor(event.onset);
  const end = Math.max(first + 1, Math.ceil(endOfSpan(event)));
  for (let second = Math.max(0, first); second < end; second++) if (seconds[second]) return second;
  return -1;
}

/** How many of some events count, for each hour of the basis. */
export function perHour(basis: Basis, events: Span[]): number {
  return round(events.filter((event) => countedSecond(basis, event) >= 0).length / basis.hours);
}

const MOST_POINTS = 1200;

/** A series short enough to draw. `summarise` gets the values of each step that are not missing. */
export function seriesOf(
  values: Float32Array,
  analysed: Span,
  shortestStepSeconds: number,
  summarise: (values: Float32Array) => number,
): Series {
  const onset = Math.round(analysed.onset);
  const stepSeconds = Math.max(shortestStepSeconds, Math.ceil(analysed.duration / MOST_POINTS));
  const steps = Array.from({ length: Math.ceil(analysed.duration / stepSeconds) }, (_, i) => {
    const present = values.subarray(onset + i * stepSeconds, onset + (i + 1) * stepSeconds).filter(Number.isFinite);
    return present.length > 0 ? roundOrNull(summarise(present), 1) : null;
  });
  return { onset, stepSeconds, values: steps };
}
