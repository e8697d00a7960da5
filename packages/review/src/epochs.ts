import { endOf } from "@sleepgate/report";
import { EPOCH_SECONDS, type Span, type Stage, type StageRun } from "@sleepgate/schemas";

/** The epochs that a scorer pages through. Each holds the middle of the model's epoch of the same number. */
export interface EpochGrid {
  /** Where epoch 0 begins, within half an epoch of the recording's start. */
  offsetSeconds: number;
  count: number;
}

/** Times that a lab wrote to a few decimals still fall on its grid. */
const SLACK_SECONDS = 0.01;

/** The finest time that a scoring keeps. */
export const toMicroseconds = (seconds: number): number => Math.round(seconds * 1e6) / 1e6;

const fromNearestEpoch = (seconds: number): number =>
  toMicroseconds(seconds - EPOCH_SECONDS * Math.ceil(seconds / EPOCH_SECONDS - 0.5));

/** A lab's epochs need not begin with the recording. They are kept, so that a correction replaces exactly one. */
export function epochGridOf(labStages: StageRun[], durationSeconds: number): EpochGrid {
  // The first run may have been cut short by the start of the analysis.
  const onsets = labStages.slice(labStages.length > 1 ? 1 : 0).map(({ onset }) => onset);
  const offset = fromNearestEpoch(onsets[0] ?? 0);
  const isRegular = onsets.every((onset) => Math.abs(fromNearestEpoch(onset - offset)) < SLACK_SECONDS);
  const offsetSeconds = isRegular ? offset : 0;
  return { offsetSeconds, count: Math.max(1, Math.ceil((durationSeconds - offsetSeconds) / EPOCH_SECONDS)) };
}

/** The nearest epoch, for a time that lies outside them all. */
export function epochAt({ offsetSeconds, count }: EpochGrid, seconds: number): number {
  const epoch = Math.floor(toMicroseconds(seconds - offsetSeconds) / EPOCH_SECONDS);
  return Math.max(0, Math.min(count - 1, epoch));
}

export function epochSpan({ offsetSeconds }: EpochGrid, epoch: number): Span {
  return { onset: toMicroseconds(offsetSeconds + epoch * EPOCH_SECONDS), duration: EPOCH_SECONDS };
}

/** The stage at the epoch's middle. A last epoch that is cut short has that of the run which ends in it. */
export function stageOfEpoch(runs: StageRun[], grid: EpochGrid, epoch: number): Stage | null {
  const { onset } = epochSpan(grid, epoch);
  const middle = onset + EPOCH_SECONDS / 2;
  const run = runs.findLast((candidate) => candidate.onset <= middle);
  const mustReach = epoch === grid.count - 1 ? onset + SLACK_SECONDS : middle;
  return run && endOf(run) > mustReach ? run.stage : null;
}
