import { runsOfEpochs } from "@sleepgate/psg";
import type { Result, ScoredEvent, Scoring, StageRun } from "@sleepgate/schemas";

/** What the viewer is given, besides the signals. */
export interface Night {
  /** Names the corrections that a browser keeps. It changes with whatever they were made against. */
  id: string;
  /** The recording's file name. It never leaves the device. */
  name: string;
  result: Result;
  lab: Scoring | null;
}

/** The two opinions that a scorer can start from. A list is empty where there is no such opinion. */
export type Sources = Record<"lab" | "sleepgate", { stages: StageRun[]; events: ScoredEvent[] }>;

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

/** Stored edits are named after these and replayed on them, so a later release must not add to them. */
export function sourcesOf({ result, lab }: Pick<Night, "result" | "lab">): Sources {
  const found = result.breathing?.events ?? [];
  return {
    lab: { stages: lab?.stages ?? [], events: lab?.events ?? [] },
    sleepgate: {
      stages: runsOfEpochs(trainedStages(result)),
      events: found.map(({ type, onset, duration }) => ({ type, onset, duration })),
    },
  };
}

export type Origins = Record<"stages" | "events", keyof Sources>;

/** A scorer begins with the lab's stages and events, and with Sleepgate's where the lab has none. */
export function startingOrigins({ lab }: Night): Origins {
  // A scoring that was saved with no events means that there are none.
  const hasLabEvents = lab?.events.length || lab?.complete;
  return { stages: lab?.stages.length ? "lab" : "sleepgate", events: hasLabEvents ? "lab" : "sleepgate" };
}

export function startingScoring(night: Night): Scoring {
  const sources = sourcesOf(night);
  const origins = startingOrigins(night);
  return {
    version: 1,
    stages: sources[origins.stages].stages,
    events: sources[origins.events].events,
    lightsOff: night.lab?.lightsOff ?? null,
    lightsOn: night.lab?.lightsOn ?? null,
    ...(night.lab?.positions && { positions: night.lab.positions }),
    complete: true,
  };
}
