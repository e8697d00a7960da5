import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { prepareRecording } from "@sleepgate/client";
import { PredictionInput } from "@sleepgate/schemas";
import { afterEach, beforeAll, expect, test } from "vitest";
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
