import * as z from "zod";
import { AnalysisOptions, PositionCodes, RoleMap } from "./options.ts";
import { Timestamp, WebUrl } from "./studies.ts";
import { Rules } from "./vocabulary.ts";

/** What a prediction is made from. */
export const PredictionInput = z.object({
  edf_file: z.string().min(1).describe("A URL, a base64 data URI, or the URL of an uploaded file"),
  age: AnalysisOptions.shape.age.nullable(),
  sex: z
    .string()
    .regex(/^([Ff](emale)?|[Mm](ale)?|FEMALE|MALE)$/, 'Expected "female" or "male"')
    .nullish(),
  rules: Rules.nullish(),
  roles: RoleMap.nullish(),
  position_codes: PositionCodes.nullish(),
});

export const CreatePrediction = z.object({
  version: z.string().max(200).optional().describe("Any: the deployment has one model"),
  input: PredictionInput,
  webhook: WebUrl.nullish(),
  webhook_events_filter: z
    .array(z.string().max(40))
    .max(10)
    .nullish()
    .describe('Of "start", "output" and "completed". By default "completed". Nothing is sent for "logs"'),
});
export type CreatePrediction = z.infer<typeof CreatePrediction>;

export const PredictionOutput = z.object({
  prediction: z
    .array(
      z.object({
        label_idx: z.int(),
        output: z.number().describe("The log-hazard"),
        phecode: z.string().describe("Empty where the output has none"),
        phenotype: z.string(),
      }),
    )
    .describe("The five highest log-hazards"),
  result_url: z.string().describe("The full result. It takes the same key"),
  note: z.string(),
});
export type PredictionOutput = z.infer<typeof PredictionOutput>;

export const Prediction = z.object({
  id: z.string().describe("Also a study's id"),
  model: z.string(),
  version: z.string(),
  input: PredictionInput,
  output: PredictionOutput.nullable(),
  status: z.enum(["starting", "processing", "succeeded", "failed", "canceled"]),
  error: z.string().nullable(),
  logs: z.string(),
  metrics: z.object({ predict_time: z.number().optional() }),
  source: z.literal("api"),
  data_removed: z.boolean(),
  created_at: Timestamp,
  started_at: Timestamp.nullable(),
  completed_at: Timestamp.nullable(),
  urls: z.object({ get: z.string(), cancel: z.string() }),
});
export type Prediction = z.infer<typeof Prediction>;

export const UploadedFile = z.object({
  id: z.string(),
  name: z.string().describe("Made from the id: the file's own name could identify the patient"),
  content_type: z.string(),
  size: z.int().describe("As stored, and so unpacked"),
  etag: z.string(),
  checksums: z.object({ sha256: z.string(), md5: z.string() }).partial().describe("Of the bytes as they were sent"),
  metadata: z.object({}).describe("Not kept"),
  created_at: Timestamp,
  expires_at: Timestamp,
  urls: z.object({ get: z.string() }),
});
export type UploadedFile = z.infer<typeof UploadedFile>;

/** The one version, under whatever id it is asked for. */
export const ModelVersion = z.object({
  id: z.string(),
  created_at: Timestamp,
  cog_version: z.string().describe("The version of Cog whose conventions the schema follows"),
  openapi_schema: z.record(z.string(), z.unknown()).describe("With Input and Output among its components"),
});
export type ModelVersion = z.infer<typeof ModelVersion>;

/** The one model, under whatever name it is asked for. */
export const HostedModel = z.object({
  url: z.string(),
  owner: z.string(),
  name: z.string(),
  description: z.string(),
  visibility: z.literal("private"),
  github_url: z.null(),
  paper_url: z.null(),
  license_url: z.null(),
  cover_image_url: z.null(),
  default_example: z.null(),
  run_count: z.int().describe("The studies analysed for this account"),
  latest_version: ModelVersion,
});
export type HostedModel = z.infer<typeof HostedModel>;

/** The one deployment, under whatever name it is asked for. */
export const Deployment = z.object({ owner: z.string(), name: z.string(), current_release: z.null() });

/** The account that a key belongs to. */
export const KeyOwner = z.object({
  type: z.literal("organization"),
  username: z.string(),
  name: z.string(),
  github_url: z.null(),
});

const links = { next: z.string().nullable(), previous: z.null() };
export const PredictionPage = z.object({ results: z.array(Prediction), ...links });
export const VersionPage = z.object({ results: z.array(ModelVersion), ...links });
export const FilePage = z.object({ results: z.array(UploadedFile), ...links });
