import { InputError } from "@sleepgate/edf-core";
import { type AnalysisOptions, type CreatePrediction, jobVersionOf, type Sex } from "@sleepgate/schemas";
import { newId } from "../crypto.ts";
import { quotaExceeded, readUsage } from "../db/accounts.ts";
import { deleteFile, type FileRow, ownedFile } from "../db/files.ts";
import { enqueueStudy, insertStudy } from "../db/studies.ts";
import type { StudyRow } from "../db/study-row.ts";
import { logFault } from "../log.ts";
import type { Edge } from "../settings.ts";
import { inspectUrl } from "../studies/inspect.ts";
import { fromNow, SECOND } from "../time.ts";
import { oweStart, queueWebhooks } from "../webhooks/outbox.ts";
import { queueWithCopy } from "./copy.ts";
import { ingestFile } from "./ingest.ts";
import { LATEST_VERSION } from "./model.ts";
import type { PredictionRequest } from "./prediction.ts";

interface Order extends CreatePrediction {
  account: string;
  origin: string;
  model: string;
  cancelAfterSeconds?: number;
}

interface Created {
  id: string;
  /** Resolves once the study is queued, or that is left to cron. For a large file this can outlast a client's wait. */
  queued: Promise<void>;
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

function sexOf(word: string): Sex {
  return /^f/i.test(word) ? "female" : "male";
}

async function insertPrediction(edge: Edge, order: Order, file: FileRow | null): Promise<StudyRow> {
  const { account, origin, model, version = LATEST_VERSION, input, webhook } = order;
  const events = order.webhook_events_filter?.length ? order.webhook_events_filter : undefined;
  const options: AnalysisOptions = {
    age: input.age ?? file?.age ?? undefined,
    sex: input.sex ? sexOf(input.sex) : (file?.sex ?? undefined),
    rules: input.rules ?? undefined,
    roles: input.roles ?? undefined,
    positionCodes: input.position_codes ?? undefined,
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
    webhook,
    cancel_at: order.cancelAfterSeconds && fromNow(order.cancelAfterSeconds * SECOND),
    prediction: JSON.stringify({ origin, model, version, input, events } satisfies PredictionRequest),
  });
  if (!study) throw quotaExceeded(await readUsage(edge, account));
  if (webhook && events?.includes("start")) {
    await oweStart(edge, study.id);
    await queueWebhooks(edge).catch((error) => logFault("follow-up-failed", error));
  }
  return study;
}

function created({ id }: StudyRow, copy: Promise<void>): Created {
  return { id, queued: copy.catch((error) => logFault("copy-failed", error)) };
}

/** The bytes become a file, which is needed only until the study has its copy. */
async function createFromDataUri(edge: Edge, order: Order): Promise<Created> {
  const file = await ingestFile(edge, order.account, dataUriBytes(order.input.edf_file));
  const input = { ...order.input, edf_file: "data:application/octet-stream;base64,..." };
  const study = await insertPrediction(edge, { ...order, input }, file).catch(async (error) => {
    await deleteFile(edge, file.id);
    throw error;
  });
  const copy = queueWithCopy(edge, study, file.id).then(() => deleteFile(edge, file.id));
  return created(study, copy);
}

/** A URL is fetched by the runner, which unlike a Worker can pin a DNS answer. */
export async function createPrediction(edge: Edge, order: Order): Promise<Created> {
  const source = order.input.edf_file;
  inspectUrl(edge, "webhook", order.webhook ?? undefined);
  if (/^data:/i.test(source)) return createFromDataUri(edge, order);
  const ownFiles = `${order.origin}/v1/files/`;
  if (source.startsWith(ownFiles)) {
    const file = await ownedFile(edge.DB, order.account, source.slice(ownFiles.length));
    const study = await insertPrediction(edge, order, file);
    return created(study, queueWithCopy(edge, study, file.id));
  }
  if (source.length > MAX_URL_CHARACTERS) {
    throw new InputError(
      "url-refused",
      `edf_file is neither a data URI nor a URL of up to ${MAX_URL_CHARACTERS} characters.`,
    );
  }
  inspectUrl(edge, "edf_file", source);
  const { id } = await insertPrediction(edge, order, null);
  await enqueueStudy(edge.DB, id);
  return { id, queued: Promise.resolve() };
}
