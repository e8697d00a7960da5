import * as z from "zod";
import { EPOCH_SECONDS, MODALITIES, Sex, Stage } from "./vocabulary.ts";

export const Weights = z.enum(["released", "custom", "untrained"]);
export type Weights = z.infer<typeof Weights>;

const DemographicSource = z.enum(["options", "header", "default"]);

export const Demographics = z.object({
  age: z.number().nullable(),
  ageSource: DemographicSource,
  sex: Sex.nullable(),
  sexSource: DemographicSource,
  features: z.array(z.number()).length(2).describe("Age and sex as the model received them"),
});
export type Demographics = z.infer<typeof Demographics>;

export const ModelInfo = z.object({
  id: z.string(),
  weights: Weights,
  provider: z.enum(["cpu", "cuda"]),
  demographics: Demographics,
  cohortSize: z.int().nullable().describe("Nights in the cohort that the conditions are compared with"),
});
export type ModelInfo = z.infer<typeof ModelInfo>;

export const Staging = z.object({
  epochSeconds: z.literal(EPOCH_SECONDS),
  stages: z.array(Stage.nullable()).describe("From the recording's start to the last staged epoch"),
  probabilities: z.array(z.array(z.number()).length(5).nullable()).describe("W, N1, N2, N3, REM"),
});
export type Staging = z.infer<typeof Staging>;

export const Condition = z.object({
  index: z.int().nonnegative(),
  phecode: z.string().nullable().describe("Null for death, the named groups and untrained weights"),
  name: z.string(),
  category: z.string().nullable(),
  applies: z.boolean().describe("False when the condition belongs to the other sex"),
  logHazard: z.number().describe("Not a probability, and not comparable between conditions"),
  relativeHazard: z.number().optional().describe("Against the cohort's typical night, at the same age and sex"),
  percentile: z.number().optional().describe("Among the cohort's nights, from 0 to 100"),
});
export type Condition = z.infer<typeof Condition>;

/** For each modality that the night has, the mean of its 5 s embeddings. */
export const ModalityEmbeddings = z.partialRecord(z.enum(MODALITIES), z.array(z.number()));
export type ModalityEmbeddings = z.infer<typeof ModalityEmbeddings>;
