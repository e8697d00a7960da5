import { InputError } from "@sleepgate/edf-core";
import { AnalysisOptions, type CreatedStudy, type CreateStudy, jobVersionOf } from "@sleepgate/schemas";
import type { Caller } from "../access/caller.ts";
import { checkPublicSize, spendPublicStudy } from "../access/public-tier.ts";
import { newId, sha256 } from "../crypto.ts";
import { quotaExceeded, readUsage } from "../db/accounts.ts";
import { findRepeated, findStudy, insertStudy, touchUpload } from "../db/studies.ts";
import { describeStudy, type StudyRow } from "../db/study-row.ts";
import { createToken } from "../db/tokens.ts";
import { Refusal } from "../http/problem.ts";
import type { Edge } from "../settings.ts";
import { recordingKey, scoringKey } from "../storage/layout.ts";
import type { Signer } from "../storage/signing.ts";
import { inspectHeader, inspectUrl } from "./inspect.ts";
import { signParts } from "./upload.ts";

interface Creator extends Caller {
  network: string;
  idempotencyKey?: string;
}

const UNGUESSABLE_CHARACTERS = 32;

function checkRights(edge: Edge, { role, idempotencyKey }: Creator, { webhook, size }: CreateStudy): void {
  if (webhook && role !== "partner") {
    throw new Refusal(403, "forbidden", "Only an API key may set a webhook, since it is signed as its account's.");
  }
  if (role !== "visitor") return;
  checkPublicSize(edge, size);
  // Visitors share one account, and a repeated request is answered with a token.
  if (idempotencyKey !== undefined && idempotencyKey.length < UNGUESSABLE_CHARACTERS) {
    throw new InputError("invalid-request", "Without a key, Idempotency-Key must be unguessable. Use a random UUID.");
  }
}

export async function createStudy(
  edge: Edge,
  signer: Signer,
  creator: Creator,
  request: CreateStudy,
): Promise<CreatedStudy> {
  const { account, studyId, idempotencyKey, role } = creator;
  const { size, scoring, webhook, reference } = request;
  const bytes = Uint8Array.fromBase64(request.header);
  const options = AnalysisOptions.parse(request);
  const { header, durationSeconds, channels, warnings } = inspectHeader(bytes, size, options);
  checkRights(edge, creator, request);
  inspectUrl(edge, "webhook", webhook);
  const idempotencyHash = idempotencyKey ? await sha256(`${studyId ?? ""}:${idempotencyKey}`) : null;
  const requestHash = await sha256(JSON.stringify(request));

  async function findEarlier(): Promise<StudyRow | null> {
    if (studyId) {
      const study = await findStudy(edge.DB, studyId);
      if (!study || (idempotencyHash && study.idempotency_hash === idempotencyHash)) return study;
      throw new Refusal(409, "token-used", "This token has made its one study. Ask for another token.");
    }
    return idempotencyHash ? findRepeated(edge.DB, account, idempotencyHash) : null;
  }

  async function insert(): Promise<StudyRow> {
    if (role === "visitor") await spendPublicStudy(edge, creator.network);
    const id = studyId ?? newId("study");
    const upload = await edge.STORAGE.createMultipartUpload(recordingKey(id));
    const inserted = await insertStudy(edge, {
      id,
      account,
      size,
      webhook,
      reference,
      duration_seconds: durationSeconds,
      header_hash: await sha256(bytes.subarray(0, header.headerBytes)),
      header_bytes: header.headerBytes,
      options: JSON.stringify(options),
      has_scoring: scoring ? 1 : 0,
      job_version: jobVersionOf(options, scoring),
      idempotency_hash: idempotencyHash,
      request_hash: requestHash,
      upload_id: upload.uploadId,
    });
    if (inserted) return inserted;
    await upload.abort();
    const rival = await findEarlier();
    if (!rival) throw quotaExceeded(await readUsage(edge, account));
    return rival;
  }

  const earlier = await findEarlier();
  const study = earlier ?? (await insert());
  if (study.request_hash !== requestHash) {
    throw new Refusal(409, "idempotency-conflict", "This Idempotency-Key was used for another request. Use a new one.");
  }
  if (earlier) await touchUpload(edge.DB, study.id);
  // A scoring can be larger than a D1 row.
  if (scoring && study.status === "uploading") await edge.STORAGE.put(scoringKey(study.id), JSON.stringify(scoring));
  const token = role === "visitor" ? await createToken(edge.DB, { account, studyId: study.id }) : undefined;
  return { ...describeStudy(study), channels, warnings, upload: await signParts(signer, study), token };
}
