import { stageAt } from "@sleepgate/psg";
import { type ChannelRole, EPOCH_SECONDS, type Modality, STAGES, type Stage } from "@sleepgate/schemas";
import { type ClassSums, classSumsOf, pick } from "@sleepgate/stats";
import type { Personal } from "../folds.ts";
import type { ObservedNight } from "../night.ts";
import type { Shelve, Shelved } from "../shelf.ts";
import { type BySource, type EpochInputs, epochInputsOf, modalitiesIn, stagingSensorsOf } from "./inputs.ts";

/** What one night teaches of stages. */
export interface StagingLesson extends Personal {
  /** For each epoch, the lab's stage as a position in STAGES. It is −1 unless both the lab and the model gave one. */
  labels: Int8Array;
  /** The model's own stages, in the same way. */
  byModel: Int8Array;
  modalities: Modality[];
  sensors: ChannelRole[];
  inputs: Shelved<EpochInputs>;
  sums: Shelved<BySource<ClassSums>>;
}

export function stagePositions(stages: (Stage | null)[]): Int8Array {
  return Int8Array.from(stages, (stage) => (stage ? STAGES.indexOf(stage) : -1));
}

export const labelledEpochs = (labels: Int8Array): number[] => [...labels.keys()].filter((epoch) => labels[epoch] >= 0);

/** Null unless the lab and the model both staged some of the night. */
export function stagingLessonOf(night: ObservedNight, person: number, shelve: Shelve): StagingLesson | null {
  const { modelled, measures, workings } = night;
  if (!modelled || !workings || measures.sleep?.source !== "scoring") return null;
  const { stages } = modelled.staging;
  const labels = stagePositions(
    stages.map((stage, epoch) => stage && stageAt(workings.timeline, (epoch + 0.5) * EPOCH_SECONDS)),
  );
  const epochs = labelledEpochs(labels);
  if (epochs.length === 0) return null;
  const inputs = epochInputsOf(modelled);
  const sums = Object.entries(inputs).map(([source, columns]) => {
    const labelled = columns.map((column) => pick(column, epochs));
    return [source, classSumsOf(labelled, pick(labels, epochs), STAGES.length)];
  });
  return {
    person,
    labels,
    byModel: stagePositions(stages),
    modalities: modalitiesIn(inputs),
    sensors: stagingSensorsOf(modelled),
    inputs: shelve(inputs),
    sums: shelve(Object.fromEntries(sums)),
  };
}
