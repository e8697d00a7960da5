import * as z from "zod";
import { Timestamp } from "./studies.ts";

/** RFC 9457. */
export const Problem = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  code: z.string().describe("Stable, for programs to match on"),
  detail: z.string().describe("The cause and the remedy"),
});
export type Problem = z.infer<typeof Problem>;

export const AccountName = z
  .string()
  .regex(/^[\p{L}\p{N}][\p{L}\p{N} ._@-]{0,63}$/u, "Expected up to 64 letters, digits, spaces and . _ @ -");

export const CreateKey = z.strictObject({ account: AccountName.describe("Made on first use") });

export const ApiKey = z.object({
  id: z.string(),
  account: z.string(),
  createdAt: Timestamp,
  lastUsedAt: Timestamp.nullable().describe("To the minute"),
  revokedAt: Timestamp.nullable(),
});
export type ApiKey = z.infer<typeof ApiKey>;

export const CreatedKey = ApiKey.extend({ key: z.string().describe("Shown only this once") });
export type CreatedKey = z.infer<typeof CreatedKey>;

export const KeyList = z.object({ keys: z.array(ApiKey) });

export const Quota = z.strictObject({
  openStudies: z.int().nonnegative().describe("Studies that are uploading, queued or running"),
  openBytes: z.int().nonnegative().describe("Their sizes, with those of the account's uploaded files"),
});
export type Quota = z.infer<typeof Quota>;

export const CreateToken = z.strictObject({
  ttlSeconds: z.int().min(1).max(86_400).default(3600),
  studyId: z.string().max(64).optional().describe("A study that exists. Without it, the token may create one"),
});
export type CreateToken = z.input<typeof CreateToken>;

export const StudyToken = z.object({ token: z.string(), studyId: z.string(), expiresAt: Timestamp });
export type StudyToken = z.infer<typeof StudyToken>;

export const Usage = z.object({
  account: z.string(),
  studies: z.int().describe("Analysed so far, deleted ones included"),
  hours: z.number().describe("Analysed so far"),
  ...Quota.shape,
  quota: Quota,
});
export type Usage = z.infer<typeof Usage>;

export const WebhookSecret = z.object({ key: z.string() });

export const ServiceInfo = z.object({
  publicTier: z.boolean().describe("Whether a study can be created without a key"),
  recordingDays: z.number().describe("How long a recording is kept once its study has finished"),
  resultDays: z.number().optional().describe("How long the study and its result are kept. Without it, until deleted"),
});
export type ServiceInfo = z.infer<typeof ServiceInfo>;
