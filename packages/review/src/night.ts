import { runsOfEpochs } from "@sleepgate/psg";
import type { Result, ScoredEvent, Scoring, StageRun } from "@sleepgate/schemas";
import { learnedEventsOf, learnedStagesOf } from "./learned.ts";

/** What the viewer is given, besides the signals. */
export interface Night {
  /** Names the corrections that a browser keeps. It changes with whatever they were made against. */
  id: string;
  /** The recording's file name. It never leaves the device. */
  name: string;
  result: Result;
  lab: Scoring | null;
}

export const SOURCES = ["lab", "learned", "sleepgate"] as const;
export type Source = (typeof SOURCES)[number];

/** A list is empty where there is no such opinion. */
interface Opinion {
  stages: StageRun[];
  events: ScoredEvent[];
}

/** The opinions that a scorer can start from. */
export interface Sources {
  lab: Opinion;
  sleepgate: Opinion;
  /** Only in a result that was made with a learned scorer. */
  learned?: Opinion;
}

/** The scoring that went into a result, as far as the result repeats it. */
export function labScoringOf({ sleep, scoredEvents }: Result): Scoring | null {
  const stages = sleep?.source === "scoring" ? sleep.hypnogram : [];
  const events = scoredEvents?.events ?? [];
  const lightsOff = sleep?.lightsOff ?? null;
  const lightsOn = sleep?.lightsOn ?? null;
  const isEmpty = stages.length + events.length === 0 && lightsOff === null && lightsOn === null;
  return isEmpty ? null : { version: 1, stages, events, lightsOff, lightsOn };
}

/** Untrained weights give noise, which no figure may rest on. */
export function trainedStages({ model, staging }: Result): NonNullable<Result["staging"]>["stages"] {
  return staging && model?.weights !== "untrained" ? staging.stages : [];
}

/** Stored edits are named after these and replayed on them, so those of an existing result must never change. */
export function sourcesOf({ result, lab }: Pick<Night, "result" | "lab">): Sources {
  const found = (result.breathing?.events ?? []).map(({ type, onset, duration }) => ({ type, onset, duration }));
  return {
    lab: { stages: lab?.stages ?? [], events: lab?.events ?? [] },
    sleepgate: { stages: runsOfEpochs(trainedStages(result)), events: found },
    ...(result.learned && { learned: learnedOpinion(result, found) }),
  };
}

/** To begin from learned arousals must not mean to go without breathing events, so the rule's stand in for those. */
function learnedOpinion(result: Result, byRule: ScoredEvent[]): Opinion {
  const standIns = result.learned?.arousals && !result.learned.breathing ? byRule : [];
  const events = [...learnedEventsOf(result), ...standIns].sort((a, b) => a.onset - b.onset);
  return { stages: learnedStagesOf(result), events };
}

export type Origins = Record<"stages" | "events", Source>;

/** A scorer begins with the lab's stages and events, else with the learned ones, and else with Sleepgate's. */
export function startingOrigins({ lab, result: { learned, sleep } }: Night): Origins {
  // A scoring that was saved with no events means that there are none.
  const hasLabEvents = lab?.events.length || lab?.complete;
  // Learned stages that the analysis would not rest on are no start either.
  const stages = sleep?.learned ? "learned" : "sleepgate";
  const events = learned?.breathing || learned?.arousals ? "learned" : "sleepgate";
  return { stages: lab?.stages.length ? "lab" : stages, events: hasLabEvents ? "lab" : events };
}

export function startingScoring(night: Night): Scoring {
  const sources = sourcesOf(night);
  const origins = startingOrigins(night);
  return {
    version: 1,
    stages: sources[origins.stages]?.stages ?? [],
    events: sources[origins.events]?.events ?? [],
    lightsOff: night.lab?.lightsOff ?? null,
    lightsOn: night.lab?.lightsOn ?? null,
    ...(night.lab?.positions && { positions: night.lab.positions }),
    complete: true,
  };
}
