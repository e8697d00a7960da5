// A stage's duration is not always how many seconds it lasted.
import { EPOCH_SECONDS } from "@sleepgate/schemas";
import { byOnset, type StageMark, stepsOf } from "../runs.ts";
import { isScored } from "../wording/index.ts";

/** A marker lasts a sample or a second, and no epoch is as short. */
const LONGEST_MARKER_SECONDS = 2;
const SHORTEST_STEP_SECONDS = 10;

const isMarker = ({ duration }: StageMark): boolean => (duration ?? 0) <= LONGEST_MARKER_SECONDS;

/** If all are 30, they are more likely single epochs that were scored a quarter of an hour apart. */
function areCountsOfEpochs(sorted: StageMark[]): boolean {
  const fillsStep = (seconds: number, at: number): boolean => seconds === (sorted[at].duration || -1) * EPOCH_SECONDS;
  const areAllEpochs = sorted.every(({ duration }) => duration === EPOCH_SECONDS);
  return sorted.length > 1 && !areAllEpochs && stepsOf(sorted).every(fillsStep);
}

function areMarkers(sorted: StageMark[]): boolean {
  const scored = sorted.filter(({ stage }) => isScored(stage));
  const steps = stepsOf(scored);
  return scored.every(isMarker) && 2 * steps.filter((step) => step >= SHORTEST_STEP_SECONDS).length > steps.length;
}

/**
 * Taken for seconds, a marker's own length or a count of epochs would leave nearly all of the night unscored. So counts
 * are turned into seconds, and markers last until the next.
 */
export function withTrueDurations(marks: StageMark[]): StageMark[] {
  const sorted = byOnset(marks);
  if (areCountsOfEpochs(sorted)) {
    return sorted.map((mark) => ({ ...mark, duration: mark.duration && mark.duration * EPOCH_SECONDS }));
  }
  return areMarkers(sorted) ? sorted.map((mark) => (isMarker(mark) ? { ...mark, duration: null } : mark)) : marks;
}
