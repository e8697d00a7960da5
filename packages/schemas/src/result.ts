import * as z from "zod";
import { Channel } from "./channels.ts";
import { HeadScore } from "./heads.ts";
import { Learned } from "./learned.ts";
import { Measures } from "./measures/index.ts";
import { Condition, ModalityEmbeddings, ModelInfo, Staging } from "./model.ts";
import { Span, Warning } from "./vocabulary.ts";

export const RecordingInfo = z.object({
  format: z.string(),
  durationSeconds: z.number().describe("From the first sample to the last, gaps included"),
  sha256: z.string().describe("Of the uncompressed bytes that were analysed"),
  startTime: z.string().nullable().describe("Time of day as HH:MM:SS. The date could identify the patient"),
  segments: z.array(Span).describe("The stretches that hold samples"),
  analysed: Span.describe("The part chosen with from and to"),
});
export type RecordingInfo = z.infer<typeof RecordingInfo>;

/** A section that could not be computed is null, and a warning whose code is `no-<section>` says why. */
export const Result = z.object({
  schemaVersion: z.literal(1),
  model: ModelInfo.nullable(),
  warnings: z.array(Warning),
  recording: RecordingInfo,
  channels: z.array(Channel),
  staging: Staging.nullable(),
  conditions: z.array(Condition).nullable(),
  nightEmbedding: z.array(z.number()).nullable(),
  modalityEmbeddings: ModalityEmbeddings.optional().describe("Only when the model gave a night embedding"),
  heads: z.array(HeadScore).optional().describe("Only with a heads file, made by: sleepgate heads fit"),
  learned: Learned.optional().describe("Only with a scorer, made by: sleepgate scorer fit"),
  ...Measures.shape,
  timings: z.record(z.string(), z.number()).describe("Seconds per step"),
});
/**
 * All that Sleepgate found in one recording, as result.json holds it. A section that could not be computed is null,
 * and a warning whose code is `no-<section>` says why.
 */
export type Result = z.infer<typeof Result>;
