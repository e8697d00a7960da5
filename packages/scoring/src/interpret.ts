import type { Start } from "@sleepgate/edf-core";
import { EPOCH_SECONDS, type Scoring, type ScoringFindings, type StageRun } from "@sleepgate/schemas";
import { assemble, isUnknown } from "./assemble.ts";
import { relabeller } from "./labels.ts";
import type { Mark, Marks, PlacedMark, RecordingTime } from "./marks.ts";
import type { ScoringOptions } from "./options.ts";
import { byOnset, type StageMark, stepsOf } from "./runs.ts";
import { stagesAmongEvents } from "./stages/among-events.ts";
import { isStageCell } from "./stages/cells.ts";
import { endLastStage, isOfChanges } from "./stages/change-log.ts";
import { readStageColumn } from "./stages/column.ts";
import { withTrueDurations } from "./stages/durations.ts";
import { HOUR_SECONDS, toMicroseconds } from "./time/day.ts";
import { fitEpoch } from "./time/epoch.ts";
import { isTime, type Placed, placeMarks } from "./time/place.ts";
import { refuseOtherUnits } from "./time/scale.ts";
import { meaningOf, stageOf } from "./wording/index.ts";

/** A scoring on its file's own clock. */
export interface Interpreted {
  scoring: Scoring;
  /** Where the file gives one. */
  start: Start | null;
  hasClockTimes: boolean;
  /** Such times may be of any zone, where others are on the lab's own clock. */
  hasUtcOffsets?: boolean;
  /** A log of changes, whose last stage goes on for as long as the recording does. */
  isOpenEnded: boolean;
  /** The label of each row that was not understood. */
  unknownLabels: string[];
}

/** A row of units, a total or a remark's second line has no time, and nothing that a figure needs. */
function isStray({ kind, label, onset }: Mark): boolean {
  if (isTime(onset)) return false;
  return kind === "stage" ? !isStageCell(label) : (meaningOf(label) ?? "harmless") === "harmless";
}

/** Whether rows that are counted in epochs give a stage only where it changes. */
function isLogOfEpochs(counted: PlacedMark[]): boolean {
  const stages = byOnset(counted).filter(({ kind, label }) => (kind === "stage" ? label !== "" : stageOf(label)));
  return isOfChanges(stages.map(({ label, onset }) => ({ stage: label, onset: onset * EPOCH_SECONDS })));
}

function placeEpochs(
  rows: Mark[],
  { countedBy, usualEpochSeconds }: Marks,
  chosenSeconds: number | undefined,
  recording: RecordingTime | undefined,
): Placed & { findings?: ScoringFindings } {
  const counted = placeMarks(rows, undefined).rows;
  if (countedBy === "number" && isLogOfEpochs(counted)) {
    // A log ends at its last change, so its length says nothing of its epoch.
    const placed = counted.map((row) => ({ ...row, onset: row.onset * (chosenSeconds ?? EPOCH_SECONDS) }));
    return { rows: placed, start: null, hasClockTimes: false };
  }
  const count = counted.reduce((most, { onset }) => Math.max(most, onset + 1), 0);
  const { epochSeconds, findings } = chosenSeconds
    ? { epochSeconds: chosenSeconds, findings: {} }
    : fitEpoch(count, recording?.duration, usualEpochSeconds);
  const placed = counted.map((row) => ({
    ...row,
    onset: row.onset * epochSeconds,
    duration: row.duration ?? epochSeconds,
  }));
  return { rows: placed, start: null, hasClockTimes: false, findings };
}

/** The step between stages that come at a steady rate faster than the usual one. */
function epochOf(stages: StageMark[]): number {
  const steps = stepsOf(byOnset(stages));
  const isSteady = steps.length > 1 && steps[0] > 0 && steps.every((step) => Math.abs(step - steps[0]) < 0.01);
  return isSteady ? Math.min(steps[0], EPOCH_SECONDS) : EPOCH_SECONDS;
}

/** Clocks that are put forward in spring leave such a gap in a night that has none. */
function hourGapsIn(runs: StageRun[]): number {
  return runs.filter(({ onset }, i) => i > 0 && onset - runs[i - 1].onset - runs[i - 1].duration === HOUR_SECONDS)
    .length;
}

/** Makes a scoring of any reader's marks: a lab's words first, then times, then stages, then everything else. */
export function interpret(marks: Marks, options: ScoringOptions, recording?: RecordingTime): Interpreted {
  const relabel = relabeller(options.labels);
  const written = marks.rows.map((row) => ({ ...row, label: relabel(row.label) })).filter((row) => !isStray(row));
  const placed: Placed & { findings?: ScoringFindings } = marks.countedBy
    ? placeEpochs(written, marks, options.epochSeconds, recording)
    : placeMarks(written, marks.start, recording?.start);
  const ofKind = (kind: Mark["kind"]): PlacedMark[] => placed.rows.filter((row) => row.kind === kind);

  const column = readStageColumn(ofKind("stage"), marks, options.stageNumbers);
  const rows = [...column.others, ...ofKind("any"), ...ofKind("event")];
  const marked = withTrueDurations([...column.stages, ...stagesAmongEvents(ofKind("any"))]);
  const isInBareNumbers = !marks.countedBy && !placed.hasClockTimes;
  if (recording && isInBareNumbers && !options.epochSeconds) refuseOtherUnits(marked, recording.duration);
  const { stages, isOpenEnded } = endLastStage(marked, rows);
  const scoring = assemble({
    stages,
    rows,
    epochSeconds: options.epochSeconds ?? epochOf(stages),
    doubts: [...(marks.doubts ?? []), ...column.doubts],
    findings: { ...marks.findings, ...placed.findings, ...column.findings },
  });
  const hourGaps = placed.hasClockTimes ? hourGapsIn(scoring.stages) : 0;
  if (hourGaps > 0) scoring.findings = { ...scoring.findings, hourGaps };
  if ((options.eventTimes ?? marks.eventTimes) === "end") {
    for (const event of [...scoring.events, ...(scoring.spindles ?? [])]) {
      event.onset = toMicroseconds(event.onset - event.duration);
    }
  }
  const unknownLabels = rows.filter(isUnknown).map(({ label }) => label);
  const { start, hasClockTimes, hasUtcOffsets } = placed;
  return { scoring, start, hasClockTimes, hasUtcOffsets, isOpenEnded, unknownLabels };
}
