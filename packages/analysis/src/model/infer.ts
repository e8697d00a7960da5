import { type Demographics, MODALITIES, type Modality, type Result, type Warning } from "@sleepgate/schemas";
import {
  chunkSeconds,
  embed,
  logHazards,
  type Model,
  type NightPlan,
  runHeads,
  type Tensor,
  TOKEN_SECONDS,
} from "@sleepgate/sleepfm";
import type { Steps } from "../steps.ts";
import { type Cohort, compareWithCohort } from "./cohort.ts";
import { meanEmbeddings, shorten } from "./mean-embeddings.ts";
import { stagingOf, wakeWarnings } from "./staging.ts";

export type ByModality<Value> = Partial<Record<Modality, Value>>;

export interface Inference {
  sections: Pick<Result, "staging" | "conditions" | "nightEmbedding" | "modalityEmbeddings">;
  /** [tokens, width] */
  embeddings: ByModality<Tensor>;
  /** [tokens, stages] */
  stageLogits: Tensor | null;
  warnings: Warning[];
}

export function noInference(reason: string): Inference {
  const sections = { staging: null, conditions: null, nightEmbedding: null };
  const warnings = [
    { code: "no-staging", message: `No stages from the model: ${reason}.` },
    { code: "no-conditions", message: `No condition scores or night embedding: ${reason}.` },
  ];
  return { sections, embeddings: {}, stageLogits: null, warnings };
}

export interface InferenceInput {
  model: Model;
  plan: NightPlan;
  /** For each modality that is present, its channels' tokens. */
  tokens: ByModality<Tensor[]>;
  /** The seconds of samples in the analysed part. */
  recordedSeconds: number;
  demographics: Demographics;
  cohort?: Cohort;
}

export async function infer(input: InferenceInput, steps: Steps): Promise<Inference> {
  const { model, plan, tokens, demographics, cohort } = input;
  if (plan.parts.length === 0)
    return noInference(`the model needs ${chunkSeconds(model) / 60} minutes of recording without a gap`);
  const present = MODALITIES.filter((modality) => tokens[modality]);
  if (present.length === 0) return noInference("the recording has no channel that the model can use");

  steps.begin("embedding");
  const modalities = await steps.all(present.map((modality) => embed(model, tokens[modality] ?? [])));
  steps.begin("heads");
  const { stageLogits, night } = await runHeads(model, plan.tokenCounts, modalities);
  const { data: hazards } = await logHazards(model, [night], demographics.features);
  if (![stageLogits.data, hazards].every((values) => values.every(Number.isFinite))) {
    throw new Error(`The model ${model.id} gave values that are not finite`);
  }

  const nightEmbedding = Array.from(night, shorten);
  const comparisons = cohort ? await compareWithCohort(model, cohort, nightEmbedding) : [];
  const conditions = model.labels.map(({ sex, ...label }, index) => {
    const applies = !sex || !demographics.sex || sex === demographics.sex;
    return { index, ...label, applies, logHazard: shorten(hazards[index]), ...comparisons[index] };
  });
  const staging = stagingOf(stageLogits, plan);
  const embeddings = Object.fromEntries(present.map((modality, i) => [modality, modalities[i]]));
  return {
    sections: { staging, conditions, nightEmbedding, modalityEmbeddings: meanEmbeddings(embeddings) },
    embeddings,
    stageLogits,
    warnings: [...wakeWarnings(staging), ...croppingWarnings(input, stageLogits.shape[0] * TOKEN_SECONDS)],
  };
}

function croppingWarnings({ model, recordedSeconds }: InferenceInput, usedSeconds: number): Warning[] {
  const warnings: Warning[] = [];
  const dropped = Number((recordedSeconds - usedSeconds).toFixed(2));
  if (dropped > 0) {
    const message = `The model reads whole chunks of ${chunkSeconds(model) / 60} minutes, so it left out ${dropped} s that did not fill one.`;
    warnings.push({ code: "partial-chunk", message });
  }
  const most = model.manifest.architecture.diagnosis.max_seq_length * TOKEN_SECONDS;
  if (usedSeconds > most) {
    const message = `The condition scores come from the first ${Number((most / 3600).toFixed(2))} hours alone, as in training. Choose the night with from and to.`;
    warnings.push({ code: "diagnosis-cropped", message });
  }
  return warnings;
}
