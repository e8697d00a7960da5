import { type ChannelRole, MODALITIES, type Modality, STAGES, type StageSource } from "@sleepgate/schemas";
import type { ModelledNight } from "../night.ts";

export type BySource<Value> = Partial<Record<StageSource, Value>>;

/** For each source, columns with a value for each epoch. They are NaN where the model staged none. */
export type EpochInputs = BySource<Float32Array[]>;

/** Keeps the log of a probability that was rounded to 0 from outweighing the rest. */
const LEAST_PROBABILITY = 1e-3;

export const modalitiesIn = (sources: BySource<unknown>): Modality[] => MODALITIES.filter((each) => sources[each]);

export function stagingSensorsOf({ channels }: ModelledNight): ChannelRole[] {
  return channels.filter(({ modality }) => modality).map(({ role, kind }) => role ?? kind);
}

/** Each modality's mean embedding in each epoch, and the logs of the model's own probabilities. */
export function epochInputsOf({ staging, embeddings, tokensByEpoch }: ModelledNight): EpochInputs {
  const model = STAGES.map((_, stage) =>
    Float32Array.from(staging.probabilities, (shares) => Math.log((shares?.[stage] ?? Number.NaN) + LEAST_PROBABILITY)),
  );
  const means = Object.entries(embeddings).map(([modality, { shape, data }]) => {
    const [, width] = shape;
    const columns = Array.from({ length: width }, () => new Float32Array(staging.stages.length).fill(Number.NaN));
    for (const [epoch, tokens] of tokensByEpoch) {
      for (let column = 0; column < width; column++) {
        let total = 0;
        for (const token of tokens) total += data[token * width + column];
        columns[column][epoch] = total / tokens.length;
      }
    }
    return [modality, columns];
  });
  return { ...Object.fromEntries(means), model };
}
