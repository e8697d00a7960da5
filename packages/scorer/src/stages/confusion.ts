import { agreementOf, sum } from "@sleepgate/psg";
import { type Agreement, STAGES } from "@sleepgate/schemas";
import { labelledEpochs } from "./lesson.ts";

/** The lab's stages in rows. */
export type Confusion = number[][];

export function confusionOf(labels: Int8Array, staged: Int8Array): Confusion {
  const confusion = STAGES.map(() => STAGES.map(() => 0));
  for (const epoch of labelledEpochs(labels)) if (staged[epoch] >= 0) confusion[labels[epoch]][staged[epoch]]++;
  return confusion;
}

export function pooled(nights: Confusion[]): Agreement | null {
  return agreementOf(STAGES.map((_, row) => STAGES.map((_, column) => sum(nights.map((night) => night[row][column])))));
}
