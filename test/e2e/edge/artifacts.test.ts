import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { Harness, RESULT, SHORT } from "./harness.ts";

const harness = new Harness(() => ({ URL_SECONDS: "5", RESULT_DAYS: "30" }));

test("an artifact's link works with the key still set, for that one file, until it expires", async () => {
  const { key, studies } = await harness.partner();
  const ids: string[] = [];
  for (const report of ["first", "second"]) {
    ids.push((await studies.upload(SHORT)).id);
    await harness.finish(await harness.lease(), RESULT, report);
  }
  const redirect = await harness.call(key, `GET /v1/studies/${ids[0]}/artifacts/report.html`);
  const link = redirect.headers.get("location")?.replace(harness.edge.url, "") ?? "";
  for (const credential of [key, null]) {
    const { status, body, headers } = await harness.call(credential, `GET ${link}`);
    expect([status, body, headers.get("content-disposition")]).toEqual([
      200,
      "first",
      'attachment; filename="report.html"',
    ]);
  }

  const altered = [
    link.replace(ids[0], ids[1]),
    link.replace("report.html", "result.json"),
    link.replace("expires=", "expires=9"),
  ];
  for (const path of altered) expect((await harness.call(key, `GET ${path}`)).status).toBe(403);
  await sleep(5000);
  expect((await harness.call(null, `GET ${link}`)).body.detail).toMatch(/expired/);
});

test("RESULT_DAYS erases a study that ended that long ago, and no other", async () => {
  const { studies, usage, service } = await harness.partner();
  async function finishedDaysAgo(days: number): Promise<string> {
    const { id } = await studies.upload(SHORT);
    await harness.finish(await harness.lease());
    await harness.edge.sql("UPDATE studies SET finished_at = ? WHERE id = ?", Date.now() - days * 86_400_000, id);
    return id;
  }
  const old = await finishedDaysAgo(31);
  const recent = await finishedDaysAgo(29);
  const { id: queued } = await studies.upload(SHORT);
  await harness.edge.sql("UPDATE studies SET created_at = 0 WHERE id = ?", queued);
  const before = await usage();
  await harness.edge.cron();

  expect((await studies.list()).studies.map(({ id }) => id)).toEqual([recent, queued]);
  expect([await harness.traces(old), await studies.result(recent)]).toEqual([[], RESULT]);
  expect([await usage(), (await service()).resultDays]).toEqual([before, 30]);
});

test.each([
  ["off", 200],
  ["0", 503],
])("RESULT_DAYS=%s gives %i, and no limit", async (RESULT_DAYS, status) => {
  const reply = await harness.edge.probe("fetchWith", { vars: { RESULT_DAYS }, path: "/v1/service" });
  expect(reply).toEqual({ status, body: expect.not.objectContaining({ resultDays: expect.anything() }) });
});
