import { endOf } from "@sleepgate/report";
import { ScoredEvent, type Scoring, Span, Stage, type StageRun } from "@sleepgate/schemas";
import * as z from "zod";
import { toMicroseconds } from "./epochs.ts";
import { ADOPTABLE_TYPES } from "./found.ts";
import { SOURCES, type Sources } from "./night.ts";

/** One correction. A browser stores the list of them, so that undo too survives a reload. */
export const Edit = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("stage"), span: Span, stage: Stage.nullable().describe("Null leaves it unscored") }),
  z.object({
    kind: z.literal("event"),
    before: ScoredEvent.nullable().describe("Null adds an event"),
    after: ScoredEvent.nullable().describe("Null deletes one"),
  }),
  z.object({ kind: z.literal("take"), part: z.enum(["stages", "events"]), source: z.enum(SOURCES) }),
  z.object({
    kind: z.literal("adopt"),
    type: z.enum(ADOPTABLE_TYPES),
    events: z.array(ScoredEvent).describe("They replace all of that type"),
    source: z.enum(SOURCES).optional().describe("Whose they are, if not Sleepgate's"),
  }),
]);
export type Edit = z.infer<typeof Edit>;

/** A piece of a run that is shorter than this is rounding, and the scoring readers would drop it. */
const SLIVER_SECONDS = 0.011;

export function isSameEvent(a: ScoredEvent, b: ScoredEvent): boolean {
  return a.type === b.type && a.onset === b.onset && a.duration === b.duration;
}

/** A new scoring. The old one is left as it was, for undo. */
export function applyEdit(scoring: Scoring, edit: Edit, sources: Sources): Scoring {
  switch (edit.kind) {
    case "stage":
      return { ...scoring, stages: withStage(scoring.stages, edit.span, edit.stage) };
    case "event":
      return { ...scoring, events: withEvent(scoring.events, edit.before, edit.after) };
    case "take":
      return { ...scoring, [edit.part]: sources[edit.source]?.[edit.part] ?? [] };
    case "adopt": {
      const others = scoring.events.filter(({ type }) => type !== edit.type);
      return { ...scoring, events: [...others, ...edit.events].sort((a, b) => a.onset - b.onset) };
    }
  }
}

/** An event that a lab marked on several channels is listed several times, and all of those go together. */
function withEvent(events: ScoredEvent[], before: ScoredEvent | null, after: ScoredEvent | null): ScoredEvent[] {
  const kept = events.filter((event) => ![before, after].some((other) => other && isSameEvent(event, other)));
  return after ? [...kept, after].sort((a, b) => a.onset - b.onset) : kept;
}

function runBetween(stage: Stage, start: number, end: number): StageRun {
  return { stage, onset: toMicroseconds(start), duration: toMicroseconds(end - start) };
}

function withStage(runs: StageRun[], span: Span, stage: Stage | null): StageRun[] {
  const before = runs
    .filter((run) => run.onset < span.onset - SLIVER_SECONDS)
    .map((run) => (endOf(run) > span.onset ? runBetween(run.stage, run.onset, span.onset) : run));
  const after = runs
    .filter((run) => endOf(run) > endOf(span) + SLIVER_SECONDS)
    .map((run) => (run.onset < endOf(span) ? runBetween(run.stage, endOf(span), endOf(run)) : run));
  return joined([...before, ...(stage ? [runBetween(stage, span.onset, endOf(span))] : []), ...after]);
}

function joined(runs: StageRun[]): StageRun[] {
  const result: StageRun[] = [];
  for (const run of runs) {
    const last = result.at(-1);
    if (last?.stage === run.stage && run.onset - endOf(last) < SLIVER_SECONDS) {
      result[result.length - 1] = runBetween(run.stage, last.onset, endOf(run));
    } else result.push(run);
  }
  return result;
}
