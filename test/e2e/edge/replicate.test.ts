import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { prepareRecording } from "@sleepgate/client";
import { PredictionInput } from "@sleepgate/schemas";
import { afterEach, beforeAll, describe, expect, test } from "vitest";
import { annotatedNight, Harness, type Partner, SHORT } from "./harness.ts";

const harness = new Harness();
let partner: Partner;
beforeAll(async () => {
  partner = await harness.partner();
});
afterEach(async () => {
  await harness.edge.probe("faults", {});
  await harness.emptyQueue();
});

async function upload(bytes: Uint8Array<ArrayBuffer>) {
  const form = new FormData();
  form.set("content", new Blob([bytes]));
  return (await harness.call(partner.key, "POST /v1/files", form)).body;
}

async function predict(input: object, headers?: Record<string, string>) {
  return (await harness.call(partner.key, "POST /v1/predictions", { input }, headers)).body;
}

async function storedRecording(): Promise<Buffer> {
  return Buffer.from(await (await fetch((await harness.lease()).recording.url)).arrayBuffer());
}

test.each([
  ["of two parts", async () => annotatedNight(50)],
  [
    "with bytes after its last record",
    async () => Buffer.concat([await annotatedNight(2), Buffer.from("Quillfeather")]),
  ],
])(
  "a gzipped file %s is blanked just as the client blanks it, and has the checksums of what was sent",
  async (_, make) => {
    const night = await make();
    const packed = gzipSync(night, { level: 1 });
    const file = await upload(packed);
    const hash = (algorithm: string) => createHash(algorithm).update(packed).digest("hex");
    expect(file).toMatchObject({
      size: night.length,
      etag: hash("md5"),
      checksums: { md5: hash("md5"), sha256: hash("sha256") },
    });

    await predict({ edf_file: file.urls.get });
    const stored = await storedRecording();
    const asClient = await (await prepareRecording(night, false)).read(0, night.length);
    expect([stored.equals(asClient), stored.includes("Quillfeather")]).toEqual([true, false]);
  },
);

test("a file that ends within an annotation loses the name there too", async () => {
  const night = Buffer.from(await annotatedNight(2));
  const cut = night.subarray(0, night.lastIndexOf("Quillfeather") + 8);
  await predict({ edf_file: (await upload(cut)).urls.get });
  const stored = await storedRecording();
  expect([stored.length, stored.includes("Quill")]).toEqual([cut.length, false]);
});

test("a file from before checksums were kept still has the fields", async () => {
  const { id } = await upload(SHORT);
  await harness.edge.sql("UPDATE files SET sha256 = NULL, md5 = NULL");
  expect((await harness.call(partner.key, `GET /v1/files/${id}`)).body).toMatchObject({ etag: id, checksums: {} });
});

test("a wait is answered while the copy of the file still goes on", async () => {
  const file = await upload(SHORT);
  await harness.edge.probe("faults", { slowWriteMs: 6000 });
  const { id, status } = await predict({ edf_file: file.urls.get }, { prefer: "wait=1" });
  expect([status, (await partner.studies.get(id)).status]).toEqual(["starting", "uploading"]);
  await expect.poll(async () => (await partner.studies.get(id)).status, { timeout: 60_000 }).toBe("queued");
});

test("cron finishes a copy that broke off, or says that its file is gone", async () => {
  const files = [await upload(SHORT), await upload(SHORT)];
  await harness.edge.probe("faults", { writesFail: true });
  const [kept, orphan] = await Promise.all(files.map(({ urls }) => predict({ edf_file: urls.get })));
  await harness.edge.probe("faults", {});
  await harness.call(partner.key, `DELETE /v1/files/${files[1].id}`);
  await harness.edge.sql("UPDATE studies SET touched_at = touched_at - 180000");
  await harness.edge.cron();
  expect((await partner.studies.get(kept.id)).status).toBe("queued");
  expect((await partner.studies.get(orphan.id)).error?.message).toMatch(/deleted/);
});

test("a version's schema names every input, and the roles reach the job", async () => {
  const { body } = await harness.call(partner.key, "GET /v1/models/any/name/versions/831");
  const { Input, Output } = body.openapi_schema.components.schemas;
  expect([body.id, Input.required, Output.required]).toEqual([
    "831",
    ["edf_file"],
    ["prediction", "result_url", "note"],
  ]);
  expect(Object.keys(Input.properties)).toEqual(Object.keys(PredictionInput.shape));

  const roles = { "#0": "thermal" };
  await predict({ edf_file: (await upload(SHORT)).urls.get, roles, position_codes: { 2: "supine" } });
  expect((await harness.lease()).options).toMatchObject({ roles, positionCodes: { 2: "supine" } });
});

describe("Cancel-After", () => {
  const input = { edf_file: `data:;base64,${Buffer.from(SHORT).toString("base64")}` };
  const passDeadlines = () => harness.edge.sql("UPDATE studies SET cancel_at = created_at WHERE cancel_at IS NOT NULL");
  const statusOf = async (id: string) => (await harness.call(partner.key, `GET /v1/predictions/${id}`)).body.status;

  test.each([
    ["5", 5],
    ["90s", 90],
    ["2m", 120],
    ["1h30m45s", 5445],
  ])("%s is %i seconds", async (duration, seconds) => {
    const { id } = await predict(input, { "cancel-after": duration });
    const [{ ms }] = await harness.edge.sql<{ ms: number }>(
      "SELECT cancel_at - created_at AS ms FROM studies WHERE id = ?",
      id,
    );
    expect(Math.round(ms / 1000)).toBe(seconds);
  });

  test.each(["4s", "soon", "-9", "5d"])("%s is refused", async (duration) => {
    expect(await predict(input, { "cancel-after": duration })).toMatchObject({ status: 422 });
  });

  test("cancels what is queued or running at the deadline, and leaves what has finished", async () => {
    const create = async () => (await predict(input, { "cancel-after": "1h" })).id;
    const finished = await create();
    await harness.finish(await harness.lease());
    const before = await statusOf(finished);
    const running = await create();
    const lease = await harness.lease();
    await passDeadlines();
    expect(await harness.post(lease, "heartbeat")).toEqual({ lease: "canceled" });
    const queued = await create();
    await passDeadlines();
    expect(await harness.claim()).toBeNull();
    expect(await Promise.all([finished, running, queued].map(statusOf))).toEqual([before, "canceled", "canceled"]);
  });
});

test("a list takes predictions from created_after on, and up to created_before, on every page", async () => {
  const { key } = await harness.partner();
  const input = { edf_file: `data:;base64,${Buffer.from(SHORT).toString("base64")}` };
  for (const day of [1, 2, 3, 4]) {
    const { id } = (await harness.call(key, "POST /v1/predictions", { input })).body;
    await harness.edge.sql("UPDATE studies SET created_at = ? WHERE id = ?", Date.UTC(2026, 0, day), id);
  }
  async function days(path: string): Promise<number[]> {
    const { results, next } = (await harness.call(key, `GET ${path.replace(harness.edge.url, "")}`)).body;
    return [...results.map(({ created_at }) => new Date(created_at).getUTCDate()), ...(next ? await days(next) : [])];
  }
  expect(await days("/v1/predictions?limit=1&created_after=2026-01-02T00:00:00Z&created_before=2026-01-04")).toEqual([
    3, 2,
  ]);
  expect(await days("/v1/predictions?created_after=2026-01-03T01:00:00%2B01:00")).toEqual([4, 3]);
  expect((await harness.call(key, "GET /v1/predictions?created_after=yesterday")).status).toBe(422);
});
