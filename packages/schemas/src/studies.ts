import * as z from "zod";
import { ChannelChoice } from "./channels.ts";
import { AnalysisOptions, Progress } from "./options.ts";
import { Scoring } from "./scoring.ts";
import { Warning } from "./vocabulary.ts";

export const Timestamp = z.iso.datetime();

export const StudyStatus = z.enum(["uploading", "queued", "running", "succeeded", "failed", "canceled"]);
export type StudyStatus = z.infer<typeof StudyStatus>;

export function isFinished(status: StudyStatus): status is "succeeded" | "failed" | "canceled" {
  return status === "succeeded" || status === "failed" || status === "canceled";
}

export const ArtifactName = z.string().regex(/^(?!result\.json$)[a-z0-9][a-z0-9-]{0,40}\.[a-z0-9]{1,8}$/);

export const Artifact = z.object({ name: ArtifactName, size: z.int().nonnegative().describe("In bytes") });
export type Artifact = z.infer<typeof Artifact>;

export const StudyError = z.object({
  code: z.string().max(80),
  message: z
    .string()
    .transform((text) => text.slice(0, 1000))
    .pipe(z.string()),
  fault: z.enum(["input", "service"]).describe("Sending the same input again cannot mend a fault of the input"),
});
export type StudyError = z.infer<typeof StudyError>;

/** One recording's way through the service. */
export const Study = z.object({
  id: z.string(),
  status: StudyStatus,
  reference: z.string().nullable(),
  size: z.int().nullable().describe("In bytes. Null for a recording given by URL"),
  durationSeconds: z.number().nullable(),
  queuePosition: z.int().nullable().describe("While queued: an estimate, and 1 is next"),
  progress: Progress.nullable().describe("While running"),
  attempts: z.int(),
  error: StudyError.nullable(),
  artifacts: z.array(Artifact),
  createdAt: Timestamp,
  startedAt: Timestamp.nullable(),
  finishedAt: Timestamp.nullable(),
});
export type Study = z.infer<typeof Study>;

/** A page of an account's studies. */
export const StudyPage = z.object({
  studies: z.array(Study).describe("Newest first"),
  nextCursor: z.string().nullable(),
});
export type StudyPage = z.infer<typeof StudyPage>;

export const WebUrl = z.url({ protocol: /^https?$/ }).max(4096);

/** What may be chosen about a study: the analysis's options, and the service's own. */
export const StudyOptions = AnalysisOptions.extend({
  scoring: Scoring.optional(),
  webhook: WebUrl.optional().describe("Told when the study has succeeded, failed or been canceled"),
  reference: z.string().max(200).optional().describe("Your own label. It is stored, so keep names out of it"),
});
export type StudyOptions = z.infer<typeof StudyOptions>;

export const CreateStudy = z.strictObject({
  header: z.base64().describe("The file's whole header, as it will be uploaded: 256 bytes, and 256 for each signal"),
  size: z.int().nonnegative().describe("Of the whole file, in bytes"),
  ...StudyOptions.shape,
});
export type CreateStudy = z.infer<typeof CreateStudy>;

export const PARTS_PER_REQUEST = 100;
const PartNumber = z.int().min(1).max(10_000);

export const Upload = z.object({
  partSize: z.int().describe("In bytes. Every part but the last has exactly this size"),
  partCount: z.int(),
  parts: z.array(z.object({ number: PartNumber, url: z.string() })).describe("PUT each part, and keep its ETag"),
  expiresAt: Timestamp,
});
export type Upload = z.infer<typeof Upload>;

/** A new study, with what its header shows and where its parts go. */
export const CreatedStudy = Study.extend({
  channels: z.array(ChannelChoice),
  warnings: z.array(Warning),
  upload: Upload.describe(`URLs of the first ${PARTS_PER_REQUEST} parts, or of none once the upload is over`),
  token: z.string().optional().describe("On the public tier: the only way back to this study"),
});
export type CreatedStudy = z.infer<typeof CreatedStudy>;

export const PartsRequest = z.strictObject({
  numbers: z.array(PartNumber).min(1).max(PARTS_PER_REQUEST).optional().describe("By default the first parts"),
});

export const UploadedPart = z.object({ number: PartNumber, etag: z.string().min(1).max(512) });
export type UploadedPart = z.infer<typeof UploadedPart>;

export const CompleteUpload = z.object({ parts: z.array(UploadedPart).max(10_000) });

export const SignedUrl = z.object({ url: z.string(), expiresAt: Timestamp });
export type SignedUrl = z.infer<typeof SignedUrl>;

/** What a study's webhook is sent when the study has ended. */
export const StudyEvent = z.object({
  type: z.enum(["study.succeeded", "study.failed", "study.canceled"]),
  timestamp: Timestamp,
  data: Study,
});
export type StudyEvent = z.infer<typeof StudyEvent>;
