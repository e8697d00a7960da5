import { type Agreement, EPOCH_SECONDS, STAGES, type Stage } from "@sleepgate/schemas";
import { recordOf, round, roundOrNull, sum } from "../statistics.ts";
import { stageAt, type Timeline } from "../timeline.ts";

/** Compares each of the model's epochs with the lab's stage at its middle. Null when they share no epoch. */
export function measureAgreement(scored: Timeline, modelStages: (Stage | null)[]): Agreement | null {
  const confusion = STAGES.map(() => STAGES.map(() => 0));
  modelStages.forEach((predicted, epoch) => {
    const actual = stageAt(scored, (epoch + 0.5) * EPOCH_SECONDS);
    if (actual && predicted) confusion[STAGES.indexOf(actual)][STAGES.indexOf(predicted)]++;
  });
  return agreementOf(confusion);
}

/** The figures of a confusion matrix, with the lab's stages in rows and the model's in columns. Null when it is empty. */
export function agreementOf(confusion: number[][]): Agreement | null {
  const byLab = confusion.map(sum);
  const byModel = STAGES.map((_, column) => sum(confusion.map((row) => row[column])));
  const epochs = sum(byLab);
  if (epochs === 0) return null;
  const accuracy = sum(confusion.map((row, i) => row[i])) / epochs;
  const chance = sum(byLab.map((count, i) => count * byModel[i])) / epochs ** 2;
  return {
    epochs,
    accuracy: round(accuracy, 4),
    kappa: roundOrNull((accuracy - chance) / (1 - chance), 4),
    f1: recordOf(STAGES, (_, i) => roundOrNull((2 * confusion[i][i]) / (byLab[i] + byModel[i]), 4)),
    confusion,
  };
}
