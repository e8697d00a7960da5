import { analyze } from "@sleepgate/analysis";
import { type Client, createClient } from "@sleepgate/client";
import { encodeEdf, headerSize, openEdf, synthesizeStudy } from "@sleepgate/edf-core";
import { JOB_VERSION, Job, type Result } from "@sleepgate/schemas";
import { afterAll, beforeAll } from "vitest";
import { scratchFolder } from "../../support/scratch.ts";
import { startTestEdge, type TestEdge } from "../../support/stack.ts";

export const IDENTITY = ["MRN-4711", "Quillfeather", "02-MAY-1961", "03-JUN-2024", "03.06.24"];

/** A synthetic night whose header names a woman of 63. An hour takes two parts. */
export async function night(minutes = 1, seed = 1): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = await encodeEdf(synthesizeStudy({ minutes, seed }));
  const fields = [
    "MRN-4711 F 02-MAY-1961 Quillfeather".padEnd(80),
    "Startdate 03-JUN-2024 X X X".padEnd(80),
    "03.06.24",
  ];
  bytes.set(Buffer.from(fields.join("")), 8);
  return bytes;
}

/** A night with a scoring of its own, among whose annotations a technician has typed the patient's name. */
export function annotatedNight(minutes: number): Promise<Uint8Array<ArrayBuffer>> {
  const stages = Array.from({ length: 2 * minutes }, (_, epoch) => ({
    onset: 30 * epoch,
    duration: 30,
    text: epoch < 2 ? "Sleep stage W" : "Sleep stage 2",
  }));
  const annotations = [
    ...stages,
    { onset: 10, duration: null, text: "Lights off" },
    { onset: 12, duration: null, text: "Lights off (Quillfeather)" },
    { onset: 70, duration: 15, text: "Obstructive Apnea" },
    { onset: 85, duration: 5, text: "Arousal - Mrs Quillfeather woke" },
    { onset: 100, duration: 12, text: "Hypopnea - Mrs Quillfeather snores" },
    { onset: 60 * minutes - 5, duration: null, text: "Rang Dr Quillfeather" },
  ];
  return encodeEdf({ ...synthesizeStudy({ minutes }), annotations });
}

export const SHORT = await night();
export const RESULT: Result = (await analyze(await openEdf(SHORT), { model: null })).result;

export function declaration(bytes: Uint8Array): { header: string; size: number } {
  return { header: Buffer.from(bytes.subarray(0, headerSize(bytes))).toString("base64"), size: bytes.length };
}

export interface Reply {
  status: number;
  headers: Headers;
  /** Left as loosely typed as JSON is. */
  body: ReturnType<typeof JSON.parse>;
}

export interface Partner extends Client {
  account: string;
  key: string;
  keyId: string;
}

export type Lease = Job & { token: string };

/** The real Worker, with the test itself in the part of the runner. */
export class Harness {
  edge!: TestEdge;
  readonly state = scratchFolder();
  readonly #vars: () => Record<string, string>;

  constructor(vars: () => Record<string, string> = () => ({})) {
    this.#vars = vars;
    beforeAll(() => this.#start(0));
    afterAll(() => this.edge?.stop());
  }

  /** With the default streams, as a deployed Worker has them. The tests of `serve` have the newer ones. */
  async #start(port: number): Promise<void> {
    this.edge = await startTestEdge({ state: this.state, port, vars: this.#vars(), defaultStreams: true });
  }

  async restart(): Promise<void> {
    await this.edge.stop();
    await this.#start(Number(new URL(this.edge.url).port));
  }

  /** `request` is a method and a path, such as "GET /v1/usage". */
  async call(
    key: string | null,
    request: string,
    body?: unknown,
    headers: Record<string, string> = {},
  ): Promise<Reply> {
    const [method, path] = request.split(" ");
    const response = await fetch(this.edge.url + path, {
      method,
      redirect: "manual",
      headers: { ...(key && { authorization: `Bearer ${key}` }), ...headers },
      body: body === undefined || body instanceof FormData ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = response.headers.get("content-type")?.includes("json");
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
  }

  async partner(account = `lab-${crypto.randomUUID()}`): Promise<Partner> {
    const { id, key } = (await this.call(this.edge.adminKey, "POST /v1/keys", { account })).body;
    return { ...createClient({ url: this.edge.url, key, retries: 0 }), account, key, keyId: id };
  }

  async claim(token: string = crypto.randomUUID(), jobVersion = JOB_VERSION): Promise<Lease | null> {
    const { status, body } = await this.call(this.edge.runnerKey, "POST /v1/jobs/claim", { token, jobVersion });
    return status === 204 ? null : { ...Job.parse(body), token };
  }

  async lease(): Promise<Lease> {
    const lease = await this.claim();
    if (!lease) throw new Error("No job is ready");
    return lease;
  }

  async post({ id, token }: Lease, action: string, body: object = {}): Promise<Reply["body"]> {
    return (await this.call(this.edge.runnerKey, `POST /v1/jobs/${id}/${action}`, { token, ...body })).body;
  }

  /** Uploads an artifact and posts a result. */
  async finish(lease: Lease, result = RESULT, report = "<p>A night</p>"): Promise<boolean> {
    const artifacts = [{ name: "report.html", size: report.length }];
    const { urls } = await this.post(lease, "artifacts", { artifacts });
    if (urls) await (await fetch(urls["report.html"], { method: "PUT", body: report })).text();
    return (await this.post(lease, "result", { result, artifacts })).accepted;
  }

  async emptyQueue(): Promise<void> {
    await this.edge.sql("DELETE FROM studies WHERE is_open");
  }

  /** The keys in R2 and KV that belong to a study or file. */
  async traces(id: string): Promise<string[]> {
    const { objects, values } = await this.edge.stored();
    return [...objects, ...values].filter((key) => key.includes(id));
  }
}
