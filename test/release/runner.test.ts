import { createHash } from "node:crypto";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { type Client, createClient, type Study } from "@sleepgate/client";
import { encodeEdf, synthesizeStudy } from "@sleepgate/edf-core";
import Replicate from "replicate";
import { afterAll, beforeEach, expect, test } from "vitest";
import { runCli, startCli } from "../support/cli.ts";
import { freePort, serveLoopback } from "../support/loopback.ts";
import { type Fate, serveProxy } from "../support/proxy.ts";
import { isAlive, RunnerProcess, until } from "../support/runner.ts";
import { scratchFolder } from "../support/scratch.ts";
import { canMakeSmallDisk, startCliOnSmallDisk } from "../support/small-disk.ts";
import { startTestEdge } from "../support/stack.ts";

const home = scratchFolder();
const night = await encodeEdf(synthesizeStudy({ minutes: 2 }));
const sha256 = createHash("sha256").update(night).digest("hex");

const port = await freePort();
let fateOf: Parameters<typeof serveProxy>[1];
const proxy = await serveProxy(port, (request) => fateOf(request));
const files = await serveLoopback(({ url }, response) => {
  if (url === "/night.edf.gz") response.end(gzipSync(night));
  else response.writeHead(url === "/page.edf" ? 200 : 404).end("<!DOCTYPE html>".padEnd(999));
});
const vars = {
  RETRY_SECONDS: "1",
  R2_ENDPOINT: `${proxy.url}/cdn-cgi/local/r2/s3`,
  ALLOWED_HOSTS: new URL(files.url).host,
};
const edge = await startTestEdge({ state: join(home, "edge"), port, vars });
const { studies }: Client = createClient({ url: edge.url, key: edge.apiKey });
afterAll(() => Promise.all([edge.stop(), proxy[Symbol.asyncDispose](), files[Symbol.asyncDispose]()]));

let workDir: string;
beforeEach(() => {
  fateOf = () => "pass";
  workDir = mkdtempSync(join(home, "work-"));
});

const args = () => ["runner", "--url", proxy.url, "--key", edge.runnerKey, "--model", "none", "--work-dir", workDir];

async function start(...flags: string[]): Promise<RunnerProcess> {
  const runner = new RunnerProcess(startCli([...args(), ...flags], { home }));
  await runner.logged("ready");
  return runner;
}

function reaches(id: string, step: string): Promise<boolean> {
  return until(step, async () => (await studies.get(id)).progress?.step === step);
}

/** A study whose analysis has begun, and cannot end until the analyst is sent SIGCONT. */
async function stuckStudy(runner: RunnerProcess): Promise<Study> {
  process.kill(runner.analystPid, "SIGSTOP");
  const study = await studies.upload(night);
  await reaches(study.id, "Analysing");
  return study;
}

test("delivers a result and its artifacts through cut downloads and lost replies, and accounts for it", async () => {
  const fates: Record<string, Fate[]> = {
    claim: ["drop"],
    recording: ["cut", "cut"],
    "report.html": ["drop"],
    result: ["drop"],
  };
  const ranges: unknown[] = [];
  const { id } = await studies.upload(night);
  fateOf = ({ url = "", headers }) => {
    const name = url.split("?")[0].split("/").at(-1) ?? "";
    if (name === "recording") ranges.push(headers.range);
    return fates[name]?.shift() ?? "pass";
  };
  await using runner = await start();

  expect(await runner.logged("job-ended")).toMatchObject({ job: id, attempt: 1, outcome: "succeeded" });
  expect(Object.values(fates).flat()).toEqual([]);
  expect(ranges).toEqual([undefined, expect.stringMatching(/^bytes=\d+-$/), expect.stringMatching(/^bytes=\d+-$/)]);
  expect((await studies.result(id)).recording.durationSeconds).toBe(120);
  expect(new TextDecoder().decode(await studies.artifact(id, "report.html"))).toMatch(/^<!doctype html>/i);
  expect(readdirSync(workDir, { recursive: true })).toHaveLength(1);
  expect(JSON.stringify(runner.log)).not.toMatch(new RegExp(`${edge.runnerKey}|X-Amz`));

  const monitor = `http://127.0.0.1:${(await runner.logged("ready")).port}`;
  expect(await (await fetch(`${monitor}/healthz`)).json()).toEqual({ status: "ready" });
  expect(await (await fetch(`${monitor}/metrics`)).text()).toContain(
    'sleepgate_runner_jobs_total{outcome="succeeded"} 1',
  );
});

test("fetches the next study during an analysis, and on SIGTERM finishes the one and hands back the other", async () => {
  await using runner = await start();
  const first = await stuckStudy(runner);
  const second = await studies.upload(night);
  await reaches(second.id, "Waiting for the model");

  for (const pid of [Number(runner.child.pid), runner.analystPid]) process.kill(pid, "SIGTERM");
  await runner.logged("job-ended");
  expect(await studies.get(second.id)).toMatchObject({ status: "queued", attempts: 0 });
  process.kill(runner.analystPid, "SIGCONT");
  expect(await runner.exited).toBe(0);
  expect(await studies.get(first.id)).toMatchObject({ status: "succeeded", attempts: 1 });
  expect([readdirSync(workDir), isAlive(runner.analystPid)]).toEqual([[], false]);
  await studies.cancel(second.id);
});

test("keeps a finished result through an outage that outlasts its lease", async () => {
  await using runner = await start();
  const { id } = await stuckStudy(runner);
  const refused: string[] = [];
  fateOf = ({ url = "" }) => {
    refused.push(url.split("/").at(-1) ?? "");
    return "refuse";
  };
  process.kill(runner.analystPid, "SIGCONT");
  await until(
    "a delivery and a heartbeat to fail",
    () => refused.includes("artifacts") && refused.includes("heartbeat"),
  );
  await edge.sql("UPDATE studies SET lease_expires_at = 0 WHERE id = ?", id);

  // Claims come back first, which is the worst order.
  fateOf = ({ url }) => (url?.endsWith("/claim") ? "pass" : "refuse");
  await sleep(5000);
  fateOf = () => "pass";
  expect(await studies.wait(id)).toMatchObject({ status: "succeeded", attempts: 1 });
});

test("a cancellation kills the analysis, and the next study gets a new process", async () => {
  await using runner = await start();
  const { id } = await stuckStudy(runner);
  const { analystPid } = runner;
  await studies.cancel(id);
  expect(await runner.logged("job-ended")).toMatchObject({ outcome: "canceled" });
  expect(isAlive(analystPid)).toBe(false);
  expect((await studies.analyze(night)).recording.durationSeconds).toBe(120);
});

test("an analysis that crashes is tried again", async () => {
  await using runner = await start();
  const { id } = await stuckStudy(runner);
  process.kill(runner.analystPid, "SIGKILL");
  expect(await studies.wait(id)).toMatchObject({ status: "succeeded", attempts: 2 });
  expect(await runner.logged("job-failed")).toMatchObject({ code: "analysis-crashed" });
});

test("an analysis that hangs is killed at the time limit", async () => {
  await using runner = await start("--job-seconds", "2");
  const { analystPid } = runner;
  process.kill(analystPid, "SIGSTOP");
  const { id } = await studies.upload(night);
  expect(await runner.logged("job-failed")).toMatchObject({ code: "time-limit" });
  await studies.cancel(id);
  await until("the analyst to die", () => !isAlive(analystPid));
});

test("/healthz fails while a reload of the model hangs, and the runner can still be stopped", async () => {
  await using runner = await start();
  const health = async () => {
    const response = await fetch(`http://127.0.0.1:${(await runner.logged("ready")).port}/healthz`);
    return `${response.status} ${(await response.json()).status}`;
  };
  async function hangReload(): Promise<void> {
    const stop = (data: Buffer) => data.includes("analyst-started") && process.kill(runner.analystPid, "SIGSTOP");
    runner.child.stdout.on("data", stop);
    const started = runner.entries("analyst-started").length;
    process.kill(runner.analystPid, "SIGKILL");
    await runner.logged("analyst-started", started + 1);
    runner.child.stdout.off("data", stop);
  }

  await hangReload();
  expect(await health()).toBe("503 loading");
  process.kill(runner.analystPid, "SIGCONT");
  await until("the model to be back", async () => (await health()) === "200 ready");
  await hangReload();
  runner.child.kill("SIGTERM");
  expect(await runner.exited).toBe(0);
});

test("a signed URL that R2 calls expired with 400 is renewed, for the recording and for an artifact", async () => {
  const { id } = await studies.upload(night);
  const expired = new Set(["recording", "report.html"]);
  fateOf = ({ url = "" }) => (expired.delete(url.split("?")[0].split("/").at(-1) ?? "") ? "expired" : "pass");
  await using runner = await start();
  expect(await runner.logged("job-ended")).toMatchObject({ job: id, attempt: 1, outcome: "succeeded" });
  expect([...expired]).toEqual([]);
});

test("a job that is won by a claim whose answer never came is handed back when the runner stops", async () => {
  const { id } = await studies.upload(night);
  fateOf = ({ url }) => (url?.endsWith("/claim") ? "stall" : "pass");
  await using runner = await start();
  await until("the claim to win", async () => (await studies.get(id)).status === "running");
  fateOf = () => "pass";
  await runner[Symbol.asyncDispose]();
  expect(await studies.get(id)).toMatchObject({ status: "queued", attempts: 0 });
  await studies.cancel(id);
});

test.runIf(canMakeSmallDisk()).each([
  ["the download", night.length / 2],
  ["the artifacts", night.length + 8192],
])(
  "a disk that fills during %s gives a clear error and no result, and work goes on once there is room",
  async (_, freeBytes) => {
    const kibibytes = 4096;
    await using runner = new RunnerProcess(startCliOnSmallDisk(args(), { home, folder: workDir, kibibytes }));
    await runner.logged("ready");
    const ballast = `/proc/${runner.child.pid}/root${workDir}/ballast`;
    writeFileSync(ballast, new Uint8Array(kibibytes * 1024 - freeBytes));

    const first = await studies.upload(night);
    expect(await runner.logged("job-failed")).toMatchObject({
      code: "disk-full",
      message: expect.stringMatching(/disk is full/),
    });
    await runner.logged("job-ended");
    const second = await studies.upload(night);
    await sleep(2500);
    expect(runner.entries("job-claimed")).toHaveLength(1);
    expect((await edge.stored()).objects.filter((key) => key.includes(`${first.id}/attempts`))).toEqual([]);

    rmSync(ballast);
    expect(await studies.wait(first.id)).toMatchObject({ status: "succeeded", attempts: 2 });
    expect(await studies.wait(second.id)).toMatchObject({ status: "succeeded", attempts: 1 });
  },
);

test("a killed runner's child removes the recordings and dies", async () => {
  await using runner = await start();
  const { id } = await stuckStudy(runner);
  runner.child.kill("SIGKILL");
  await runner.exited;
  expect(readdirSync(workDir, { recursive: true }).join()).toContain("recording");
  process.kill(runner.analystPid, "SIGCONT");
  await until("the analyst to die", () => !isAlive(runner.analystPid));
  expect(readdirSync(workDir)).toEqual([]);
  await studies.cancel(id);
});

test("fetches a prediction's URL, and a bad one fails at once without costing the warm model", async () => {
  await using runner = await start();
  const replicate = new Replicate({ auth: edge.apiKey, baseUrl: `${edge.url}/v1` });
  const predict = async (path: string): Promise<Study> =>
    studies.wait((await replicate.predictions.create({ version: "latest", input: { edf_file: files.url + path } })).id);

  for (const path of ["/page.edf", "/missing.edf"]) {
    const study = await predict(path);
    expect(study).toMatchObject({ status: "failed", attempts: 1, error: { fault: "input" } });
    expect(study.error?.message).not.toContain(workDir);
  }
  expect((await studies.result((await predict("/night.edf.gz")).id)).recording.sha256).toBe(sha256);
  expect(runner.entries("analyst-started")).toHaveLength(1);
});

test.each([
  ["a partner's key", ["--url", edge.url, "--key", edge.apiKey], /runner key/],
  ["a URL with no scheme", ["--url", "127.0.0.1", "--key", edge.runnerKey], /https:/],
  ["a port in use", ["--url", edge.url, "--key", edge.runnerKey, "--port", String(port)], /Cannot listen/],
])("%s gets one line and exit 2", async (_, flags, reason) => {
  const { code, stderr } = await runCli(["runner", "--model", "none", "--work-dir", workDir, ...flags], { home });
  expect([code, stderr.trim().split("\n"), readdirSync(workDir)]).toEqual([2, [expect.stringMatching(reason)], []]);
});
