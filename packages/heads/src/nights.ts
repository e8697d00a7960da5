import { InputError } from "@sleepgate/edf-core";
import type { Head, ModalityEmbeddings, Result, Sex, Weights } from "@sleepgate/schemas";

/** Where a result was found, which is what a table's id is matched with. */
export interface Place {
  /** The name of its results folder. */
  id: string;
  /** The path of its recording, or else of its results folder. */
  path: string;
}

/** A night's figures by their headings in features.csv, from which a study may take its covariates. */
export interface Features {
  /** Sleepgate's own. */
  measures?: Record<string, string | number | null>;
  /** Those that a table of nights passed through. */
  columns?: Record<string, string | number | null>;
}

/** The little that a study keeps of a result, so that ten thousand fit in memory. */
export interface Night extends Place, Features {
  sha256: string;
  /** As the model was given them. */
  age: number | null;
  sex: Sex | null;
  embedding: Float64Array;
  modalityEmbeddings?: ModalityEmbeddings;
  /** By the condition's index. NaN where it does not apply. */
  logHazards: Float64Array;
}

export type ConditionLabel = NonNullable<Head["condition"]>;

/** The nights of one model. */
export interface Nights {
  model: { id: string; weights: Weights };
  conditions: ConditionLabel[];
  nights: Night[];
  /** The ids of the results that hold no output of the model. */
  withoutOutput: string[];
}

/** The parts of a result that a study reads. */
export interface PlacedResult extends Place, Features {
  result: Pick<Result, "model" | "conditions" | "nightEmbedding" | "modalityEmbeddings"> & {
    recording: { sha256: string };
  };
}

function logHazardsOf(conditions: NonNullable<Result["conditions"]>): Float64Array {
  const count = conditions.reduce((most, { index }) => Math.max(most, index + 1), 0);
  const logHazards = new Float64Array(count).fill(Number.NaN);
  for (const { index, applies, logHazard } of conditions) if (applies) logHazards[index] = logHazard;
  return logHazards;
}

/** Takes results one at a time, and refuses a mix of models. */
export async function gatherNights(results: AsyncIterable<PlacedResult> | Iterable<PlacedResult>): Promise<Nights> {
  let gathered: Nights | undefined;
  const withoutOutput: string[] = [];
  for await (const { id, path, measures, columns, result } of results) {
    const { model, nightEmbedding, modalityEmbeddings, recording } = result;
    const conditions = result.conditions ?? [];
    if (!model || !nightEmbedding) {
      withoutOutput.push(id);
      continue;
    }
    gathered ??= {
      model: { id: model.id, weights: model.weights },
      conditions: conditions.map(({ index, phecode, name }) => ({ index, phecode, name })),
      nights: [],
      withoutOutput,
    };
    const [first] = gathered.nights;
    if (first && (model.id !== gathered.model.id || nightEmbedding.length !== first.embedding.length)) {
      throw new InputError(
        "mixed-models",
        `The results come from different models: ${first.id} from ${gathered.model.id}, and ${id} from ${model.id}. Analyse them all with one.`,
      );
    }
    const { age, sex } = model.demographics;
    const outputs = {
      embedding: Float64Array.from(nightEmbedding),
      modalityEmbeddings,
      logHazards: logHazardsOf(conditions),
    };
    gathered.nights.push({ id, path, measures, columns, sha256: recording.sha256, age, sex, ...outputs });
  }
  if (gathered) return gathered;
  throw new InputError("no-results", "No result holds the model's outputs. Analyse the nights with a model.");
}
