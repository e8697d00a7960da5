// A log gives a stage only where it changes, among rows of all kinds.
import { EPOCH_SECONDS, type Scoring } from "@sleepgate/schemas";
import type { PlacedMark } from "../marks.ts";
import { byOnset, type StageMark } from "../runs.ts";
import { toMicroseconds } from "../time/day.ts";
import { eventOf, isScored, isWordedAsStage, lightsOf, spellingOf } from "../wording/index.ts";

/** About one cycle. A log that would leave the patient in one stage of sleep for longer has more likely been left off. */
const LONGEST_LAST_SLEEP_SECONDS = 5400;
const THE_END = /^(stop|end)(of)?(the)?(recording|study|analysis)|^(recording|study|analysis)(stop|end)/;

/** A table of epochs, even one with holes, mostly repeats the stage of the epoch before. */
export function isOfChanges(stages: { stage: string; onset: number; duration?: number | null }[]): boolean {
  const steps = stages.slice(1).map(({ stage, onset }, i) => ({
    isLong: onset - stages[i].onset > EPOCH_SECONDS + 1,
    isRepeat: stage === stages[i].stage,
  }));
  const repeats = steps.filter(({ isLong, isRepeat }) => isRepeat && !isLong);
  return (
    stages.every(({ duration }) => !duration) &&
    steps.some(({ isLong }) => isLong) &&
    4 * repeats.length <= steps.length
  );
}

/**
 * Whether the rows of a column that are no stages are a log's remarks, and not epochs in words that we lack. They are
 * if the stages say that they are stages, or if other things happen among them and between the epochs.
 */
export function areRemarks(others: PlacedMark[], stageRows: PlacedMark[]): boolean {
  if (stageRows.length === 0 || stageRows.some(({ duration }) => duration)) return false;
  const isOffEpoch = ({ onset }: PlacedMark): boolean => Math.round(onset - stageRows[0].onset) % 10 !== 0;
  const onsets = new Set(stageRows.map(({ onset }) => Math.round(onset)));
  const isOneEpoch = ({ onset }: PlacedMark): boolean =>
    !onsets.has(Math.round(onset)) &&
    onsets.has(Math.round(onset + EPOCH_SECONDS)) &&
    onsets.has(Math.round(onset - EPOCH_SECONDS));
  return (
    others.some((row) => eventOf(row.label) || isOffEpoch(row)) ||
    (stageRows.every(({ label }) => isWordedAsStage(label)) && !others.some(isOneEpoch))
  );
}

/** A log's stages, with the last one lasting until the log ends. `isOpenEnded` if nothing in it says that the night has. */
export function endLastStage(marks: StageMark[], rows: PlacedMark[]): { stages: StageMark[]; isOpenEnded: boolean } {
  const stages = byOnset(marks);
  const last = stages.at(-1);
  if (!last || !isScored(last.stage) || !isOfChanges(stages)) return { stages: marks, isOpenEnded: false };
  const later = byOnset(rows).filter(({ onset }) => onset > last.onset);
  const closing = later.find(({ label }) => lightsOf(label) === "on" || THE_END.test(spellingOf(label)));
  const lastEvent = later.findLast(({ label }) => eventOf(label));
  const end =
    closing?.onset ?? Math.max(last.onset + EPOCH_SECONDS, (lastEvent?.onset ?? 0) + (lastEvent?.duration ?? 0));
  return { stages: stages.with(-1, { ...last, duration: end - last.onset }), isOpenEnded: !closing };
}

/** An open-ended log's last stage goes on to the end of the recording. */
export function toEndOfRecording(scoring: Scoring, recordingSeconds: number): Scoring {
  const last = scoring.stages.at(-1);
  if (!last) return scoring;
  const addedSeconds = recordingSeconds - last.onset - last.duration;
  if (addedSeconds <= 0 || (last.stage !== "W" && addedSeconds > LONGEST_LAST_SLEEP_SECONDS)) return scoring;
  return {
    ...scoring,
    stages: scoring.stages.with(-1, { ...last, duration: toMicroseconds(recordingSeconds - last.onset) }),
  };
}
