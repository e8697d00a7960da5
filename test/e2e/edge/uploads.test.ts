import { gzipSync } from "node:zlib";
import { type Client, createClient, type ResumeStore } from "@sleepgate/client";
import { blankIdentity } from "@sleepgate/edf-core";
import { SCORING_LIMITS, type Scoring } from "@sleepgate/schemas";
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { declaration, Harness, IDENTITY, night, type Partner, type Reply, SHORT } from "./harness.ts";

const harness = new Harness();
const LONG = await night(85);
let partner: Partner;

beforeAll(async () => {
  partner = await harness.partner();
});
beforeEach(() => harness.emptyQueue());

const create = (body: object, headers = {}): Promise<Reply> =>
  harness.call(partner.key, "POST /v1/studies", body, headers);
const complete = (id: string, etag: string | null): Promise<Reply> =>
  harness.call(partner.key, `POST /v1/studies/${id}/complete`, { parts: [{ number: 1, etag }] });

async function put(url: string, body: Uint8Array<ArrayBuffer>): Promise<{ ok: boolean; etag: string | null }> {
  const response = await fetch(url, { method: "PUT", body });
  await response.text();
  return { ok: response.ok, etag: response.headers.get("etag") };
}

/** Whether the next job's recording is these bytes. */
async function runnerGets(expected: Uint8Array): Promise<boolean> {
  const { recording } = await harness.lease();
  return Buffer.from(await (await fetch(recording.url)).arrayBuffer()).equals(expected);
}

function edited(offset: number, text: string): Uint8Array<ArrayBuffer> {
  const bytes = SHORT.slice();
  bytes.set(Buffer.from(text), offset);
  return bytes;
}

describe("creating", () => {
  const claims97Hours = edited(236, String(97 * 3600).padEnd(8));
  const base64 = (bytes: string | Uint8Array): string => Buffer.from(bytes).toString("base64");
  test.each([
    ["an empty file", { header: "", size: 0 }, /empty-file/],
    ["a web page", { header: base64("<!DOCTYPE html><title>Sign in</title>"), size: 37 }, /not-edf/],
    ["a header cut short", { header: base64(SHORT.subarray(0, 700)), size: 700 }, /header-cut-short/],
    ["17 GiB", { size: 17 * 2 ** 30 }, /too-large/],
    ["97 hours", { ...declaration(claims97Hours), size: 97 * 60 * SHORT.length }, /too-long/],
    ["513 signals", { header: base64(edited(252, "513 ").subarray(0, 256)) }, /too-many-signals/],
    ["an unknown channel", { channels: { BAS: ["Nope"] } }, /no-such-signal/],
    ["a range past the end", { from: 4000 }, /bad-range/],
    ["a misspelt option", { gender: "male" }, /invalid-request/],
    ["a header that is not base64", { header: "0 X?" }, /invalid-request/],
  ])("refuses %s with one line, and keeps nothing", async (_, change, code) => {
    const { status, body } = await create({ ...declaration(SHORT), ...change });
    expect([status, body.code, body.detail]).toEqual([422, expect.stringMatching(code), expect.stringMatching(/^.+$/)]);
    expect((await partner.usage()).openStudies).toBe(0);
  });

  test("takes a file cut short for what it holds, whatever its header claims", async () => {
    const { status, body } = await create(declaration(claims97Hours));
    expect([status, body.durationSeconds, body.warnings[0].code]).toEqual([201, 60, "truncated"]);
  });

  test("refuses a body that is not JSON or is too large, and anyone without a key", async () => {
    const headers = { authorization: `Bearer ${partner.key}` };
    const post = async (body: string): Promise<number> =>
      (await fetch(`${harness.edge.url}/v1/studies`, { method: "POST", headers, body })).status;
    expect([await post("{"), await post(" ".repeat(9 * 2 ** 20))]).toEqual([400, 413]);
    expect((await harness.call(null, "POST /v1/studies", declaration(SHORT))).status).toBe(401);
  });

  test("with one Idempotency-Key gives one study, to one account, for one request", async () => {
    const headers = { "idempotency-key": "night-1" };
    const replies = await Promise.all([1, 2, 3].map(() => create(declaration(SHORT), headers)));
    expect(new Set(replies.map(({ status, body }) => `${status} ${body.id}`)).size).toBe(1);
    expect((await create({ ...declaration(SHORT), age: 40 }, headers)).body.code).toBe("idempotency-conflict");
    const foreign = await harness.call((await harness.partner()).key, "POST /v1/studies", declaration(SHORT), headers);
    expect([foreign.status, foreign.body.id === replies[0].body.id]).toEqual([201, false]);
  });

  test("keeps no identity, even from a header that was not blanked", async () => {
    const { body } = await create(declaration(SHORT));
    const kept = JSON.stringify([body, await harness.edge.sql("SELECT * FROM studies"), harness.edge.logs]);
    for (const text of [...IDENTITY, declaration(SHORT).header.slice(0, 40)]) expect(kept).not.toContain(text);
  });

  test("hands the runner its options, and a scoring too large for a D1 row", async () => {
    const event = { type: "obstructive-apnea", onset: 1.125, duration: 10.25 } as const;
    const events = Array.from({ length: SCORING_LIMITS.events }, () => event);
    const scoring: Scoring = { version: 1, stages: [], events, lightsOff: 3, lightsOn: null };
    await partner.studies.upload(SHORT, { scoring, from: 10, to: "23:59", age: 30 });
    const job = await harness.lease();
    expect(job.options).toEqual({ from: 10, to: "23:59", age: 30, sex: "female" });
    expect(JSON.stringify(job.scoring)).toBe(JSON.stringify(scoring));
  });
});

describe("a signed URL", () => {
  test("takes only its own part at its own length, and nothing after completion", async () => {
    const { id, upload } = (await create(declaration(SHORT))).body;
    const [{ url }] = upload.parts;
    expect((await put(url, SHORT.slice(1))).ok).toBe(false);
    expect((await put(url.replace("partNumber=1", "partNumber=2"), SHORT)).ok).toBe(false);
    const { etag } = await put(url, SHORT);
    expect((await complete(id, "wrong")).body.code).toBe("bad-parts");
    const replies = [...(await Promise.all([complete(id, etag), complete(id, etag)])), await complete(id, etag)];
    expect(replies.map(({ body }) => body.status)).toEqual(["queued", "queued", "queued"]);
    expect((await put(url, await night(1, 2))).ok).toBe(false);
    expect(await runnerGets(SHORT)).toBe(true);
    expect(await harness.claim()).toBeNull();
  });

  test("cannot bring in another header than was declared", async () => {
    const { id, upload } = (await create(declaration(SHORT))).body;
    const { etag } = await put(upload.parts[0].url, edited(256, "Other"));
    for (const _ of [1, 2])
      expect(await complete(id, etag)).toMatchObject({ status: 422, body: { code: "upload-mismatch" } });
    expect([(await partner.studies.get(id)).status, await harness.traces(id)]).toEqual(["failed", []]);
  });

  test("is dead once its study is canceled or erased", async () => {
    for (const end of ["cancel", "delete"] as const) {
      const { id, upload } = await partner.studies.create(SHORT);
      await partner.studies[end](id);
      expect((await put(upload.parts[0].url, SHORT)).ok).toBe(false);
    }
  });
});

describe("the client", () => {
  /** A client whose requests pass through `meddle`, which is told the part's number, or 0. */
  function meddled(meddle: (part: number, url: string, init: RequestInit) => Promise<Response>): Client["studies"] {
    const request = (url: unknown, init: RequestInit = {}): Promise<Response> =>
      meddle(Number(new URL(String(url)).searchParams.get("partNumber")), String(url), init);
    return createClient({ url: harness.edge.url, key: partner.key, backoffMs: 1, retries: 3, fetch: request }).studies;
  }

  test("unpacks gzip, takes age and sex, and sends no identity", async () => {
    const sent: Buffer[] = [];
    const studies = meddled((part, url, init) => {
      sent.push(
        part ? Buffer.from(init.body as Uint8Array) : Buffer.from(JSON.parse(String(init.body)).header ?? "", "base64"),
      );
      return fetch(url, init);
    });
    await studies.upload(new Blob([gzipSync(SHORT)]));
    for (const text of IDENTITY)
      expect([Buffer.from(SHORT).includes(text), Buffer.concat(sent).includes(text)]).toEqual([true, false]);
    expect((await harness.lease()).options).toEqual({ age: 63, sex: "female" });
    await expect(studies.upload(gzipSync(SHORT).subarray(0, 9000))).rejects.toMatchObject({ code: "bad-gzip" });
  });

  test("sends parts at once, and rides out lost replies and a URL that storage refuses", async () => {
    const seen = new Set<string>();
    let inFlight = 0;
    let most = 0;
    const studies = meddled(async (part, url, init) => {
      const isFirst = !seen.has(`${part} ${new URL(url).pathname}`);
      seen.add(`${part} ${new URL(url).pathname}`);
      inFlight += Math.sign(part);
      most = Math.max(most, inFlight);
      const response = await fetch(part === 2 && isFirst ? url.replace("Expires=900", "Expires=1") : url, init);
      inFlight -= Math.sign(part);
      if (isFirst && part !== 2) throw new TypeError("The reply was lost");
      return response;
    });
    await studies.upload(LONG);
    expect(most).toBeGreaterThan(1);
    expect((await partner.usage()).openStudies).toBe(1);
    expect([...seen].some((request) => request.endsWith("/parts"))).toBe(true);
    expect(await runnerGets(blankIdentity(LONG))).toBe(true);
  });

  describe("after an upload broke off at its third part", () => {
    const saved = new Map<string, string>();
    const resume: ResumeStore = {
      getItem: (key) => saved.get(key) ?? null,
      setItem: (key, value) => void saved.set(key, value),
      removeItem: (key) => void saved.delete(key),
    };
    async function partsSent(file: Uint8Array, breakAt = -1): Promise<number[]> {
      const parts: number[] = [];
      const studies = meddled((part, url, init) => {
        if (part === breakAt) throw new TypeError("Offline");
        if (part) parts.push(part);
        return fetch(url, init);
      });
      await studies.upload(file, { resume, concurrency: 1 });
      return parts;
    }
    beforeEach(async () => {
      saved.clear();
      await expect(partsSent(LONG, 3)).rejects.toMatchObject({ code: "unreachable" });
    });

    test("sends only what is missing", async () => {
      expect(await partsSent(LONG)).toEqual([3]);
      expect([await runnerGets(blankIdentity(LONG)), saved.size]).toEqual([true, 0]);
    });

    test("sends all of a file that differs by one sample", async () => {
      const twin = LONG.slice();
      twin[5_000_000] ^= 1;
      expect(await partsSent(twin)).toEqual([1, 2, 3]);
      expect(await runnerGets(blankIdentity(twin))).toBe(true);
    });

    test.each(["cancel", "delete"] as const)("starts again after a %s", async (end) => {
      await partner.studies[end]((await partner.studies.list()).studies[0].id);
      expect(await partsSent(LONG)).toEqual([1, 2, 3]);
    });
  });
});

test("pages of studies hold each one once, newest first", async () => {
  const { studies } = await harness.partner();
  const ids: string[] = [];
  for (let made = 0; made < 5; made++) ids.unshift((await studies.create(SHORT)).id);
  const first = await studies.list({ limit: 3 });
  const second = await studies.list({ limit: 3, cursor: first.nextCursor ?? "" });
  expect([[...first.studies, ...second.studies].map(({ id }) => id), second.nextCursor]).toEqual([ids, null]);
});
