// A table's bare numbers are taken for seconds. In minutes or epochs, they would squeeze the night into its first moments.
import { InputError } from "@sleepgate/edf-core";
import { byOnset, type StageMark, stepsOf } from "../runs.ts";

/** No scorer's epoch is shorter, though a program may give a stage for every second. */
const SHORTEST_EPOCH_SECONDS = 5;
/** Every other unit, from an epoch of 20 s on, shrinks a night by more than this. */
const LEAST_SHRINKING = 15;

/** Stops at stages that are too short to be epochs, and that together fill hardly any of their recording. */
export function refuseOtherUnits(marks: StageMark[], recordingSeconds: number): void {
  const stages = byOnset(marks);
  if (!stepsOf(stages).some((step) => step > 0 && step < SHORTEST_EPOCH_SECONDS)) return;
  const last = stages[stages.length - 1];
  const seconds = last.onset + (last.duration ?? 0) - stages[0].onset;
  if (LEAST_SHRINKING * seconds > recordingSeconds) return;
  const fault = `As seconds, the scoring's times would cover only ${Number(seconds.toPrecision(3))} s of a recording of ${Math.round(recordingSeconds)} s.`;
  const remedy = `Head their column "epoch", "time (min)" or "time (h)", or write them as HH:MM:SS. If they are seconds, give --epoch-seconds.`;
  throw new InputError("bad-scoring", `${fault} ${remedy}`);
}
