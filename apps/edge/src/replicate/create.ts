import { InputError } from "@sleepgate/edf-core";
import { type AnalysisOptions, type CreatePrediction, jobVersionOf } from "@sleepgate/schemas";
import { newId } from "../crypto.ts";
import { quotaExceeded, readUsage } from "../db/accounts.ts";
import { deleteFile, type FileRow, ownedFile } from "../db/files.ts";
import { enqueueStudy, insertStudy } from "../db/studies.ts";
import { notFound } from "../http/problem.ts";
import type { Edge } from "../settings.ts";
import { fileKey, recordingKey } from "../storage/layout.ts";
import { eraseStudy } from "../studies/ending.ts";
import { inspectUrl } from "../studies/inspect.ts";
import { ingestFile } from "./ingest.ts";
import type { PredictionRequest } from "./prediction.ts";

interface Order extends CreatePrediction {
  account: string;
  origin: string;
  model: string;
}

const MAX_URL_CHARACTERS = 4096;

async function* dataUriBytes(uri: string): AsyncGenerator<Uint8Array> {
  const malformed = new InputError("bad-data-uri", "edf_file is not a base64 data URI. Encode the file again.");
  const start = /^data:[^,]*;base64,/i.exec(uri)?.[0].length;
  if (!start) throw malformed;
  try {
    yield Uint8Array.fromBase64(uri.slice(start));
  } catch {
    throw malformed;
  }
}

/** Each study gets its own copy of an uploaded file, so that neither's deletion or expiry breaks the other. */
async function queuePrediction(edge: Edge, order: Order, file: FileRow | null): Promise<string> {
  const { account, origin, model, version = "latest", input, webhook, webhook_events_filter: events } = order;
  const givenSex = input.sex ? (/^f/i.test(input.sex) ? "female" : "male") : null;
  const options: AnalysisOptions = {
    age: input.age ?? file?.age ?? undefined,
    sex: givenSex ?? file?.sex ?? undefined,
  };
  const study = await insertStudy(edge, {
    id: newId("study"),
    account,
    size: file?.size ?? 0,
    duration_seconds: file?.duration_seconds,
    file_id: file?.id,
    source_url: file ? null : input.edf_file,
    options: JSON.stringify(options),
    has_scoring: 0,
    job_version: jobVersionOf(options),
    webhook: !events?.length || events.includes("completed") ? webhook : null,
    prediction: JSON.stringify({ origin, model, version, input } satisfies PredictionRequest),
  });
  if (!study) throw quotaExceeded(await readUsage(edge, account));
  try {
    const stored = file && (await edge.STORAGE.get(fileKey(file.id)));
    if (file && !stored) throw notFound("file");
    if (stored) await edge.STORAGE.put(recordingKey(study.id), stored.body);
  } catch (error) {
    await eraseStudy(edge, { ...study, file_id: null });
    throw error;
  }
  await enqueueStudy(edge.DB, study.id);
  return study.id;
}

/** Returns the queued study's id. A URL is fetched by the runner, which unlike a Worker can pin a DNS answer. */
export async function createPrediction(edge: Edge, order: Order): Promise<string> {
  const { account, origin, input } = order;
  const source = input.edf_file;
  inspectUrl(edge, "webhook", order.webhook ?? undefined);
  if (/^data:/i.test(source)) {
    const file = await ingestFile(edge, account, dataUriBytes(source));
    const withoutBytes = { ...order, input: { ...input, edf_file: "data:application/octet-stream;base64,..." } };
    return queuePrediction(edge, withoutBytes, file).finally(() => deleteFile(edge, file.id));
  }
  const ownFiles = `${origin}/v1/files/`;
  if (source.startsWith(ownFiles)) {
    return queuePrediction(edge, order, await ownedFile(edge.DB, account, source.slice(ownFiles.length)));
  }
  if (source.length > MAX_URL_CHARACTERS) {
    throw new InputError(
      "url-refused",
      `edf_file is neither a data URI nor a URL of up to ${MAX_URL_CHARACTERS} characters.`,
    );
  }
  inspectUrl(edge, "edf_file", source);
  return queuePrediction(edge, order, null);
}
