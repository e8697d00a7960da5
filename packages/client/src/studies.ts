import type { Bytes } from "@sleepgate/edf-core";
import { type CreatedStudy, isFinished, Result, SignedUrl, Study, StudyPage } from "@sleepgate/schemas";
import * as z from "zod";
import { ApiError, failureOf } from "./errors.ts";
import { prepareRecording } from "./recording.ts";
import { pause } from "./retry.ts";
import { type CreateOptions, createStudy, declare, submit, type UploadOptions } from "./submission.ts";
import { type CallOptions, studyPath, type Transport } from "./transport.ts";

/** What `studies.wait` takes. */
export type WaitOptions = Pick<UploadOptions, "onProgress" | "signal">;

const POLL_MS = { shortest: 200, longest: 2000 } as const;
/** A pause is this share of the time waited so far, which is then the most that polling adds to a study's time. */
const POLL_SHARE = 0.05;

function artifactPath(id: string, name: string): string {
  return `${studyPath(id)}/artifacts/${encodeURIComponent(name)}?redirect=false`;
}

/** An account's studies, as `client.studies`. */
export class Studies {
  readonly #transport: Transport;

  constructor(transport: Transport) {
    this.#transport = transport;
  }

  /**
   * The whole way, from a file to its result. An abort stops this call and leaves the study as it is.
   *
   * @example
   * const result = await client.studies.analyze(file, { age: 57, resume: localStorage });
   */
  async analyze(file: Bytes, options: UploadOptions = {}): Promise<Result> {
    const { study, forget } = await submit(this.#transport, file, options);
    const finished = await this.wait(study.id, options);
    const result = finished.status === "succeeded" ? await this.result(study.id, options) : null;
    await forget();
    if (!result) throw failureOf(finished);
    return result;
  }

  /**
   * Creates a study and sends the file. Returns once it is queued.
   *
   * @example
   * const { id } = await client.studies.upload(file);
   * const { status } = await client.studies.wait(id);
   * if (status === "succeeded") console.log(await client.studies.result(id));
   */
  async upload(file: Bytes, options: UploadOptions = {}): Promise<Study> {
    const { study, forget } = await submit(this.#transport, file, options);
    await forget();
    return study;
  }

  /** Has the header checked and sends nothing more. `upload` with the same `idempotencyKey` goes on from here. */
  async create(file: Bytes, options: CreateOptions = {}): Promise<CreatedStudy> {
    const { keepIdentity = false, idempotencyKey = crypto.randomUUID(), signal } = options;
    const body = declare(await prepareRecording(file, keepIdentity), options);
    return createStudy(this.#transport, body, { idempotencyKey, signal });
  }

  /** Returns once the study has succeeded, failed or been canceled. */
  async wait(id: string, { onProgress, signal }: WaitOptions = {}): Promise<Study> {
    const startMs = Date.now();
    for (;;) {
      const study = await this.get(id, { signal });
      const { status, progress, queuePosition } = study;
      if (isFinished(status)) return study;
      onProgress?.({ status, fraction: 0, ...progress, queuePosition: queuePosition ?? undefined });
      const pauseMs = Math.max(POLL_MS.shortest, POLL_SHARE * (Date.now() - startMs));
      await pause(Math.min(POLL_MS.longest, pauseMs), signal);
    }
  }

  /** A study's status, place in the queue and progress. */
  get(id: string, { signal }: CallOptions = {}): Promise<Study> {
    return this.#transport.call("GET", studyPath(id), Study, { signal });
  }

  /** A page of studies, newest first. Its `nextCursor` asks for the next. */
  list({ cursor, limit = 50, signal }: CallOptions & { cursor?: string; limit?: number } = {}): Promise<StudyPage> {
    const query = new URLSearchParams({ limit: String(limit), ...(cursor && { cursor }) });
    return this.#transport.call("GET", `/v1/studies?${query}`, StudyPage, { signal });
  }

  /** The result of a study that has succeeded. */
  result(id: string, { signal }: CallOptions = {}): Promise<Result> {
    return this.#transport.call("GET", `${studyPath(id)}/result`, Result, { signal });
  }

  /** A short-lived link that downloads the artifact with no key. */
  async artifactUrl(id: string, name: string, { signal }: CallOptions = {}): Promise<string> {
    return (await this.#transport.call("GET", artifactPath(id, name), SignedUrl, { signal })).url;
  }

  /** One of the files that `study.artifacts` lists, such as `report.html`. */
  async artifact(id: string, name: string, { signal }: CallOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
    const path = artifactPath(id, name);
    // Each try has a new link, since the last may have expired during the pause.
    const download = async (): Promise<Uint8Array<ArrayBuffer>> => {
      const { url } = await this.#transport.call("GET", path, SignedUrl, { signal, retries: 0 });
      return (await this.#transport.send(url, { signal })).bytes;
    };
    return this.#transport.retrying(download, { signal });
  }

  /** Stops a study and erases its recording. One that has finished stays as it is. */
  cancel(id: string, { signal }: CallOptions = {}): Promise<Study> {
    return this.#transport.call("POST", `${studyPath(id)}/cancel`, Study, { signal });
  }

  /** Erases the study everywhere. False when it was not there, as after a first try whose reply was lost. */
  async delete(id: string, { signal }: CallOptions = {}): Promise<boolean> {
    try {
      await this.#transport.call("DELETE", studyPath(id), z.undefined(), { signal });
      return true;
    } catch (error) {
      if (error instanceof ApiError && error.code === "not-found") return false;
      throw error;
    }
  }
}
