import { once } from "node:events";
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { encodeEdf, synthesizeStudy } from "@sleepgate/edf-core";
import { analyzeFile, viewFile } from "@sleepgate/library";
import { beforeAll, expect, test } from "vitest";
import { runCli, startCli } from "../support/cli.ts";
import { serveLoopback } from "../support/loopback.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();
const night = join(home, "night.edf");
const results = join(home, "results");
const OPTIONS = { model: "none", port: 0 };

beforeAll(async () => {
  writeFileSync(night, await encodeEdf(synthesizeStudy({ minutes: 2, scored: true })));
  await analyzeFile(night, { model: "none", out: results, to: 90 });
});

const servedNight = async (url: string) => (await fetch(`${url}night.json`)).json();

/** Fetch would tidy the path, and set the host itself. */
async function statusOf(url: string, options: { path?: string; host?: string; method?: string }): Promise<number> {
  const { path = new URL(url).pathname, host = new URL(url).host, method } = options;
  const [response] = await once(request(url, { path, method, headers: { host } }).end(), "response");
  response.resume();
  return response.statusCode;
}

test("the command analyses a night that has no result, prints its link alone, and stops on a signal", async () => {
  const child = startCli(["view", night, "--model", "none", "--result", "made", "--port", "0", "--json"], { home });
  const exit = once(child, "exit");
  try {
    const [line] = await Promise.race([once(createInterface(child.stdout), "line"), exit]);
    expect(JSON.parse(line)).toEqual({ url: expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{32}\/$/) });
    const { result } = await servedNight(JSON.parse(line).url);
    expect(result).toEqual(JSON.parse(readFileSync(join(home, "made/night/result.json"), "utf8")));
  } finally {
    child.kill();
  }
  expect(await exit).toEqual([0, null]);
});

test("only the link, at a loopback name, gets the night, and it gets nothing else", async () => {
  await using viewer = await viewFile(night, { ...OPTIONS, result: results });
  const { pathname, port } = new URL(viewer.url);
  const ask = (options: Parameters<typeof statusOf>[1]) => statusOf(viewer.url, options);
  expect(await ask({})).toBe(200);
  expect(await ask({ host: `localhost:${port}` })).toBe(200);
  for (const host of [`example.test:${port}`, "127.0.0.1.example.test", "localhost@example.test"]) {
    expect(await ask({ host })).toBe(403);
  }
  for (const path of [
    "/",
    "/night.json",
    "/recording",
    `/${"A".repeat(32)}/night.json`,
    `/%C3%A9${pathname.slice(3)}`,
  ]) {
    expect(await ask({ path })).toBe(403);
  }
  for (const name of ["../package.json", "assets/../../package.json", "night.edf", "index.html"]) {
    expect(await ask({ path: pathname + name })).toBe(404);
  }
  expect(await ask({ method: "PUT", path: `${pathname}recording` })).toBe(405);

  const part = await fetch(`${viewer.url}recording`, { headers: { range: "bytes=4000-4099" } });
  expect(Buffer.from(await part.arrayBuffer())).toEqual(readFileSync(night).subarray(4000, 4100));
  expect(part.headers.get("access-control-allow-origin")).toBeNull();
  const beyond = await fetch(`${viewer.url}recording`, { headers: { range: `bytes=${statSync(night).size}-` } });
  expect(beyond.status).toBe(416);
});

test.each(["", "night", "night/result.json"])("the result in results/%s is used as it is", async (place) => {
  await using viewer = await viewFile(night, { ...OPTIONS, result: join(results, place) });
  expect((await servedNight(viewer.url)).result.recording.analysed.duration).toBe(90);
});

test("a scoring that is named takes the place of the one in the result, and keeps corrections of its own", async () => {
  const scoring = join(home, "second-opinion.txt");
  writeFileSync(scoring, "N2\nN2\nREM\nREM\n");
  await using first = await viewFile(night, { ...OPTIONS, result: results });
  await using second = await viewFile(night, { ...OPTIONS, result: results, scoring });
  const { lab, id } = await servedNight(second.url);
  expect(lab.stages.map(({ stage }) => stage)).toEqual(["N2", "REM"]);
  expect(id).not.toBe((await servedNight(first.url)).id);
});

test("the result of a recording that differs in one bit is refused, and left as it is", async () => {
  const bytes = readFileSync(night);
  bytes[20_000] ^= 1;
  writeFileSync(join(home, "other.edf"), bytes);
  const { code, stderr } = await runCli(["view", "other.edf", "--result", "results/night", "--port", "0"], { home });
  expect(code).not.toBe(0);
  expect(stderr).toMatch(/other\.edf is not the recording behind .*result\.json: its contents differ/);
  expect(existsSync(join(results, "night/other"))).toBe(false);
});

test("bad input is explained", async () => {
  writeFileSync(join(home, "damaged.json"), '{"schemaVersion":');
  await using busy = await serveLoopback(() => {});
  const port = Number(new URL(busy.url).port);
  await expect(viewFile(join(home, "missing.edf"), OPTIONS)).rejects.toThrow(/missing\.edf/);
  await expect(viewFile(home, OPTIONS)).rejects.toThrow(/has \d nights. Choose one by its id/);
  await expect(viewFile(night, { ...OPTIONS, result: join(home, "damaged.json") })).rejects.toThrow(
    /not a Sleepgate result/,
  );
  await expect(viewFile(night, { result: results, port })).rejects.toThrow(`Port ${port} is in use`);
});
