import { type Annotation, InputError, type Start } from "@sleepgate/edf-core";
import { EPOCH_SECONDS, SCORING_LIMITS, type Scoring, type ScoringDoubt, type StageRun } from "@sleepgate/schemas";
import { isBlank } from "../text/table.ts";
import { eventOf, isScored, lightsOf, type StageWord, stageOf } from "./wording/index.ts";

export interface StageMark {
  stage: StageWord;
  onset: number;
  /** Without one, the stage lasts until the next. */
  duration: number | null;
}

/** What every format is read into. */
export interface Marks {
  stages: StageMark[];
  /** Events and lights are picked out of these by their wording. */
  notes: Annotation[];
  start?: Start;
  doubts?: Set<ScoringDoubt>;
}

/** Times that were written to a few decimals still meet. */
const SLACK_SECONDS = 0.011;

export const toMicroseconds = (seconds: number): number => Math.round(seconds * 1e6) / 1e6;

function byOnset<Item extends { onset: number }>(items: Item[]): Item[] {
  return items.toSorted((a, b) => a.onset - b.onset);
}

/** Sorted runs that do not overlap. A stage that lies inside a longer one interrupts it. */
export function stageRuns(marks: StageMark[], epochSeconds: number, doubts = new Set<ScoringDoubt>()): StageRun[] {
  const runs: StageRun[] = [];
  const open: { stage: StageWord; end: number }[] = [];
  let now = Number.NEGATIVE_INFINITY;
  function advance(until: number): void {
    for (let top = open.at(-1); top && now < until; top = open.at(-1)) {
      const end = Math.min(top.end, until);
      if (end - now > SLACK_SECONDS && isScored(top.stage)) {
        const last = runs.at(-1);
        if (last?.stage === top.stage && now - last.onset - last.duration < SLACK_SECONDS) {
          last.duration = toMicroseconds(end - last.onset);
        } else runs.push({ stage: top.stage, onset: now, duration: toMicroseconds(end - now) });
      }
      now = Math.max(now, end);
      if (top.end <= until) open.pop();
    }
    now = until;
  }
  byOnset(marks).forEach(({ stage, onset, duration }, i, sorted) => {
    advance(onset);
    const under = open.at(-1);
    if (under && under.stage !== stage && under.end - onset > SLACK_SECONDS) doubts.add("overlap");
    open.push({ stage, end: duration ? onset + duration : (sorted[i + 1]?.onset ?? onset + epochSeconds) });
  });
  advance(Number.POSITIVE_INFINITY);
  return runs;
}

export function checkLimits(scoring: Scoring): Scoring {
  const { stages, events, lightsOff, lightsOn } = scoring;
  const times = [...stages, ...events].flatMap(({ onset, duration }) => [onset, duration]);
  if (![...times, lightsOff ?? 0, lightsOn ?? 0].every((time) => Math.abs(time) <= SCORING_LIMITS.seconds)) {
    const hours = SCORING_LIMITS.seconds / 3600;
    throw new InputError("scoring-too-long", `The scoring runs past ${hours} hours. Its times must be in seconds.`);
  }
  if (stages.length > SCORING_LIMITS.stages || events.length > SCORING_LIMITS.events) {
    const limits = `${SCORING_LIMITS.stages} changes of stage or ${SCORING_LIMITS.events} events`;
    throw new InputError("scoring-too-large", `The scoring has more than ${limits}. Give one night at a time.`);
  }
  return scoring;
}

/** Whole epochs that adjoin the stages, and have none, are most likely a stage in words that we lack. */
function hasUnknownStage({ stages, notes }: Marks, epochSeconds: number): boolean {
  const endOf = ({ onset, duration }: StageMark | Annotation): number => Math.round(onset + (duration ?? 0));
  const onsets = new Set(stages.map(({ onset }) => Math.round(onset)));
  const ends = new Set(stages.filter(({ duration }) => duration).map(endOf));
  const isKnown = (text: string): unknown => isBlank(text) || stageOf(text) || eventOf(text) || lightsOf(text);
  return notes.some((note) => {
    const [onset, end] = [Math.round(note.onset), endOf(note)];
    const adjoins = (ends.has(onset) || onsets.has(end)) && !onsets.has(onset) && !ends.has(end);
    return adjoins && end > onset && (end - onset) % epochSeconds === 0 && !isKnown(note.text);
  });
}

/** Null when the marks hold no stage, event or lights. */
export function scoringOf(marks: Marks, epochSeconds: number = EPOCH_SECONDS): Scoring | null {
  const doubts = new Set(marks.doubts);
  const stages = stageRuns(marks.stages, epochSeconds, doubts);
  if (hasUnknownStage(marks, epochSeconds)) doubts.add("unknown-stage");
  const notes = byOnset(marks.notes);
  const events = notes.flatMap(({ onset, duration, text }) => {
    const type = eventOf(text);
    return type ? [{ type, onset, duration: duration ?? 0 }] : [];
  });
  const lightsOff = notes.find(({ text }) => lightsOf(text) === "off")?.onset ?? null;
  // Lights that go on and then off again do not end the night, nor do those that are on as it begins.
  const last = notes.findLast(({ text }) => lightsOf(text));
  const lightsOn = last && lightsOf(last.text) === "on" && last.onset > (lightsOff ?? 0) ? last.onset : null;
  if (stages.length + events.length === 0 && lightsOff === null && lightsOn === null) return null;
  return { version: 1, stages, events, lightsOff, lightsOn, ...(doubts.size > 0 && { doubts: [...doubts] }) };
}

/** A technician's "awake", or a trigger called "S 1", is not staging: bare words must come as a scorer's do. */
export function marksOfAnnotations(annotations: Annotation[]): Marks {
  const named = annotations.flatMap(({ onset, duration, text }) => {
    const stage = stageOf(text);
    return stage ? [{ stage, onset, duration, isWorded: /stage|^sleep[-_]|movement time/i.test(text) }] : [];
  });
  const isEpochs = (seconds: number): boolean => Math.abs(seconds - 10 * Math.round(seconds / 10)) < 0.05;
  const sure = named.filter(({ stage, isWorded, duration }) => isWorded || (isScored(stage) && (duration ?? 0) >= 5));
  const isStaging =
    new Set(named.map(({ stage }) => stage)).size > 1 && named.every(({ onset }) => isEpochs(onset - named[0].onset));
  return { stages: isStaging ? named : sure, notes: annotations };
}

/** The stages, events and lights among a recording's own annotations. */
export function scoringFromAnnotations(annotations: Annotation[]): Scoring | null {
  return scoringOf(marksOfAnnotations(annotations));
}

/** A scoring file, with whichever of stages, events and lights it lacks taken from the recording's own annotations. */
export function completeScoring(given: Scoring | undefined, annotations: Annotation[]): Scoring | undefined {
  const own = scoringFromAnnotations(annotations) ?? undefined;
  if (!given || !own) return given ?? own;
  const { lightsOff, lightsOn } = given.lightsOff === null && given.lightsOn === null ? own : given;
  const { stages } = given.stages.length > 0 ? given : own;
  const { events } = given.events.length > 0 ? given : own;
  return { ...given, stages, events, lightsOff, lightsOn };
}
