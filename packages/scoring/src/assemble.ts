import { SCORING_LIMITS, type Scoring, type ScoringDoubt, type ScoringFindings } from "@sleepgate/schemas";
import type { PlacedMark } from "./marks.ts";
import { byOnset, positionRuns, type StageMark, stageRuns } from "./runs.ts";
import { eventOf, isCompleteNote, isSpindle, lightsOf, meaningOf, positionOf } from "./wording/index.ts";

/** Leaves out the optional fields that say nothing, since each one that is there makes a job wait for a newer runner. */
export function tidy({
  doubts = [],
  positions = [],
  spindles = [],
  complete,
  findings = {},
  ...scoring
}: Scoring): Scoring {
  const said = Object.entries(findings).filter(([, value]) => value);
  return {
    ...scoring,
    ...(doubts.length > 0 && { doubts: [...new Set(doubts)] }),
    ...(positions.length > 0 && { positions }),
    // More than a night holds are a program's, on many channels, and no reason to refuse the stages.
    ...(spindles.length > 0 && spindles.length <= SCORING_LIMITS.spindles && { spindles }),
    ...(complete && { complete }),
    ...(said.length > 0 && { findings: Object.fromEntries(said) }),
  };
}

export function isEmpty({ stages, events, positions, spindles, lightsOff, lightsOn, complete }: Scoring): boolean {
  const hasLights = lightsOff !== null || lightsOn !== null;
  return stages.length + events.length === 0 && !hasLights && !positions && !spindles && !complete;
}

export const isUnknown = ({ label }: PlacedMark): boolean => label !== "" && meaningOf(label) === null;

/** Whole epochs that adjoin the stages, and have none, are most likely a stage in words that we lack. */
function hasUnknownStage(stages: StageMark[], unknown: PlacedMark[], epochSeconds: number): boolean {
  const endOf = ({ onset, duration }: StageMark | PlacedMark): number => Math.round(onset + (duration ?? 0));
  const onsets = new Set(stages.map(({ onset }) => Math.round(onset)));
  const ends = new Set(stages.filter(({ duration }) => duration).map(endOf));
  return unknown.some((row) => {
    const onset = Math.round(row.onset);
    const end = endOf(row);
    const adjoins = (ends.has(onset) || onsets.has(end)) && !onsets.has(onset) && !ends.has(end);
    return adjoins && end > onset && (end - onset) % epochSeconds === 0;
  });
}

function lightsAmong(rows: PlacedMark[]): Pick<Scoring, "lightsOff" | "lightsOn"> {
  const switches = rows.filter(({ label }) => lightsOf(label));
  const lightsOff = switches.find(({ label }) => lightsOf(label) === "off")?.onset ?? null;
  // Lights that go on and then off again do not end the night, nor do those that are on as it begins.
  const last = switches.at(-1);
  const isEnd = last && lightsOf(last.label) === "on" && last.onset > (lightsOff ?? 0);
  return { lightsOff, lightsOn: isEnd ? last.onset : null };
}

export interface Parts {
  stages: StageMark[];
  /** Events, lights and positions are picked out of these by their wording. */
  rows: PlacedMark[];
  epochSeconds: number;
  doubts?: ScoringDoubt[];
  findings?: ScoringFindings;
}

/** Puts a scoring together. No text goes into it. */
export function assemble({ stages, epochSeconds, findings, ...parts }: Parts): Scoring {
  const rows = byOnset(parts.rows);
  const unknown = rows.filter(isUnknown);
  const doubts = new Set(parts.doubts);
  const runs = stageRuns(stages, epochSeconds, doubts);
  const hasUnclearStage = stages.some(({ stage }) => stage === "unclear");
  if (hasUnclearStage || hasUnknownStage(stages, unknown, epochSeconds)) doubts.add("unknown-stage");
  const events = rows.flatMap(({ label, onset, duration }) => {
    const type = eventOf(label);
    return type ? [{ type, onset, duration: duration ?? 0 }] : [];
  });
  const positions = rows.flatMap(({ label, onset, duration }) => {
    const position = positionOf(label);
    return position ? [{ position, onset, duration }] : [];
  });
  return tidy({
    version: 1,
    stages: runs,
    events,
    ...lightsAmong(rows),
    doubts: [...doubts],
    positions: positionRuns(positions),
    spindles: rows.flatMap(({ label, onset, duration }) =>
      isSpindle(label) ? { onset, duration: duration ?? 0 } : [],
    ),
    complete: rows.some(({ label }) => isCompleteNote(label)),
    findings: { ...findings, unknownRows: unknown.length },
  });
}
