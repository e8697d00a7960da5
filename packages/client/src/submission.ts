import type { Bytes } from "@sleepgate/edf-core";
import { CreatedStudy, type CreateStudy, Study, StudyOptions, type UploadedPart } from "@sleepgate/schemas";
import { ApiError } from "./errors.ts";
import { fingerprint } from "./fingerprint.ts";
import { sendParts } from "./parts.ts";
import { plainBytes, prepareRecording, type Recording } from "./recording.ts";
import { type Checkpoint, newCheckpoint, type ResumeStore, readCheckpoint } from "./resume.ts";
import { type CallOptions, studyPath, type Transport } from "./transport.ts";

/** How far a study has come. */
export interface StudyProgress {
  status: "uploading" | "queued" | "running";
  /** Of the upload, or of the analysis. */
  fraction: number;
  /** The runner's step, while running. */
  step?: string;
  queuePosition?: number;
}

/** What may be chosen about a study, and about what is sent of it. */
export interface CreateOptions extends StudyOptions, CallOptions {
  /** Send the file as it is. By default the patient, the recording's details, the date and remarks are blanked. */
  keepIdentity?: boolean;
  /** Calls with the same key and the same declaration give the same study. Use each key for one file only. */
  idempotencyKey?: string;
}

/** A study's options, and those of its upload. */
export interface UploadOptions extends CreateOptions {
  /** Parts in flight at once. */
  concurrency?: number;
  /** With a store, the same file and options take up an interrupted submission where it stopped. */
  resume?: ResumeStore;
  /** As soon as the study has its id, its channels and, on the public tier, its token. */
  onCreated?(study: CreatedStudy): void;
  onProgress?(progress: StudyProgress): void;
}

export function declare(recording: Recording, options: CreateOptions): CreateStudy {
  const { age = recording.age, sex = recording.sex } = options;
  const given = Object.fromEntries(StudyOptions.keyof().options.map((name) => [name, options[name]]));
  const header = btoa(Array.from(recording.header, (byte) => String.fromCharCode(byte)).join(""));
  return { header, size: recording.size, ...given, age, sex };
}

export async function createStudy(
  transport: Transport,
  body: CreateStudy,
  { idempotencyKey, signal }: CallOptions & { idempotencyKey: string },
): Promise<CreatedStudy> {
  const headers = { "idempotency-key": idempotencyKey };
  const created = await transport.call("POST", "/v1/studies", CreatedStudy, { body, headers, signal });
  if (created.token) transport.tokens.set(created.id, created.token);
  return created;
}

/** Creates, uploads and completes. The submission can be resumed until `forget` is called. */
export async function submit(
  transport: Transport,
  file: Bytes,
  options: UploadOptions,
): Promise<{ study: Study; forget(): Promise<void> }> {
  const { resume, signal, concurrency, onCreated, onProgress, keepIdentity = false } = options;
  const source = await plainBytes(file);
  const recording = await prepareRecording(source, keepIdentity);
  const body = declare(recording, options);
  const key = resume ? `sleepgate-${await fingerprint(source, [transport.url, body, keepIdentity], signal)}` : "";
  const save = async (checkpoint: Checkpoint): Promise<void> => resume?.setItem(key, JSON.stringify(checkpoint));
  const forget = async (): Promise<void> => resume?.removeItem(key);

  async function run(checkpoint: Checkpoint, isResumed: boolean): Promise<Study> {
    const { idempotencyKey } = checkpoint;
    const created = await createStudy(transport, body, { idempotencyKey, signal });
    const isDead = created.status === "failed" || created.status === "canceled";
    if (isResumed && isDead) return run(newCheckpoint(), false);
    // The same key gives a new study when the first was deleted, or belongs to another account.
    const stored = created.id === checkpoint.studyId ? checkpoint.parts : [];
    onCreated?.(created);
    if (created.status !== "uploading") return Study.parse(created);
    async function onStored(parts: UploadedPart[], bytes: number): Promise<void> {
      await save({ ...checkpoint, studyId: created.id, parts });
      onProgress?.({ status: "uploading", fraction: bytes / recording.size });
    }
    try {
      const parts = await sendParts(transport, created, recording, { stored, concurrency, signal, onStored });
      return await transport.call("POST", `${studyPath(created.id)}/complete`, Study, { body: { parts }, signal });
    } catch (error) {
      // A part that was cut off in flight may have landed after its replacement.
      if (!(stored.length > 0 && error instanceof ApiError && error.code === "bad-parts")) throw error;
      return run({ ...checkpoint, parts: [] }, isResumed);
    }
  }

  const earlier = resume && (await readCheckpoint(resume, key));
  return { study: await run(earlier ?? newCheckpoint(options.idempotencyKey), Boolean(earlier)), forget };
}
