import { HttpError } from "@sleepgate/download";
import { fetchService } from "@sleepgate/network";
import {
  type Artifact,
  ArtifactUrls,
  HeartbeatReply,
  JOB_VERSION,
  Job,
  type Progress,
  Receipt,
  type Result,
  type StudyError,
} from "@sleepgate/schemas";
import type * as z from "zod";

const CALL_TIMEOUT_MS = 60_000;

/** What names an attempt to the edge. */
export interface Ticket {
  id: string;
  token: string;
}

/** The job routes. Each method is one request, and each is safe to repeat. */
export class Edge {
  readonly #url: string;
  readonly #key: string;

  constructor(url: string, key: string) {
    this.#url = url.replace(/\/+$/, "");
    this.#key = key;
  }

  claim(token: string, signal: AbortSignal): Promise<Job | null> {
    return this.#post("claim", { token, jobVersion: JOB_VERSION }, Job.nullable(), signal);
  }

  heartbeat({ id, token }: Ticket, progress: Progress, signal: AbortSignal): Promise<HeartbeatReply> {
    return this.#post(`${id}/heartbeat`, { token, progress }, HeartbeatReply, signal);
  }

  artifactUrls(
    { id, token }: Ticket,
    artifacts: Artifact[],
    signal: AbortSignal,
  ): Promise<z.infer<typeof ArtifactUrls>> {
    return this.#post(`${id}/artifacts`, { token, artifacts }, ArtifactUrls, signal);
  }

  succeed({ id, token }: Ticket, result: Result, artifacts: Artifact[], signal: AbortSignal): Promise<Receipt> {
    return this.#post(`${id}/result`, { token, result, artifacts }, Receipt, signal);
  }

  fail({ id, token }: Ticket, error: StudyError, signal: AbortSignal): Promise<Receipt> {
    return this.#post(`${id}/fail`, { token, error }, Receipt, signal);
  }

  release({ id, token }: Ticket, signal: AbortSignal): Promise<Receipt> {
    return this.#post(`${id}/release`, { token }, Receipt, signal);
  }

  async #post<T>(route: string, body: object, reply: z.ZodType<T>, signal: AbortSignal): Promise<T> {
    const response = await fetchService(`${this.#url}/v1/jobs/${route}`, {
      method: "POST",
      headers: { authorization: `Bearer ${this.#key}`, "content-type": "application/json" },
      body: JSON.stringify(body),
      signal: AbortSignal.any([signal, AbortSignal.timeout(CALL_TIMEOUT_MS)]),
    });
    const text = await response.text();
    if (!response.ok) throw new HttpError(response.status);
    try {
      return reply.parse(JSON.parse(text || "null"));
    } catch (cause) {
      throw Object.assign(new Error("The reply is not a Sleepgate edge's", { cause }), { code: "unexpected-reply" });
    }
  }
}
