import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { Harness, RESULT, SHORT } from "./harness.ts";

const harness = new Harness(() => ({ URL_SECONDS: "5" }));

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
