import type { PositionRun, ScoringDoubt, Span, StageRun } from "@sleepgate/schemas";
import { DAY_SECONDS, toMicroseconds } from "./time/day.ts";
import { isScored, type PositionWord, type StageWord } from "./wording/index.ts";

interface Timed {
  onset: number;
  /** Without one, it lasts until the next. */
  duration: number | null;
}

export interface StageMark extends Timed {
  stage: StageWord;
}

export interface PositionMark extends Timed {
  position: PositionWord;
}

/** Times that were written to a few decimals still meet. */
const SLACK_SECONDS = 0.011;

export function byOnset<Item extends { onset: number }>(items: Item[]): Item[] {
  return items.toSorted((a, b) => a.onset - b.onset);
}

/** The seconds from each of some sorted marks to the next. */
export function stepsOf(sorted: { onset: number }[]): number[] {
  return sorted.slice(1).map(({ onset }, i) => onset - sorted[i].onset);
}

/** Sorted runs of one value that do not overlap. A mark that lies inside a longer one interrupts it. */
function runsOf<Item extends Timed, Value>(
  marks: Item[],
  valueIn: (mark: Item) => Value,
  lastSeconds: number,
  onOverlap?: () => void,
): (Span & { value: Value })[] {
  const runs: (Span & { value: Value })[] = [];
  const open: { value: Value; end: number }[] = [];
  let now = Number.NEGATIVE_INFINITY;
  function advance(until: number): void {
    for (let top = open.at(-1); top && now < until; top = open.at(-1)) {
      const end = Math.min(top.end, until);
      if (end - now > SLACK_SECONDS) {
        const last = runs.at(-1);
        if (last?.value === top.value && now - last.onset - last.duration < SLACK_SECONDS) {
          last.duration = toMicroseconds(end - last.onset);
        } else runs.push({ value: top.value, onset: toMicroseconds(now), duration: toMicroseconds(end - now) });
      }
      now = Math.max(now, end);
      if (top.end <= until) open.pop();
    }
    now = until;
  }
  byOnset(marks).forEach((mark, i, sorted) => {
    const { onset, duration } = mark;
    const value = valueIn(mark);
    advance(onset);
    const under = open.at(-1);
    if (under && under.value !== value && under.end - onset > SLACK_SECONDS) onOverlap?.();
    open.push({ value, end: duration ? onset + duration : (sorted[i + 1]?.onset ?? onset + lastSeconds) });
  });
  advance(Number.POSITIVE_INFINITY);
  return runs;
}

/** The hypnogram that marks make. Unscored time is left out, and a last mark with no duration lasts an epoch. */
export function stageRuns(marks: StageMark[], epochSeconds: number, doubts?: Set<ScoringDoubt>): StageRun[] {
  const runs = runsOf(
    marks,
    ({ stage }) => stage,
    epochSeconds,
    () => doubts?.add("overlap"),
  );
  return runs.flatMap(({ value, ...span }) => (isScored(value) ? [{ stage: value, ...span }] : []));
}

/** A last position with no duration holds for the rest of the night, however long that is. */
export function positionRuns(marks: PositionMark[]): PositionRun[] {
  const runs = runsOf(marks, ({ position }) => position, DAY_SECONDS);
  return runs.flatMap(({ value, ...span }) => (value === "unknown" ? [] : [{ position: value, ...span }]));
}
