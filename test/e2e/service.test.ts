import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { gzipSync } from "node:zlib";
import { createClient } from "@sleepgate/client";
import { blankIdentity } from "@sleepgate/edf-core";
import { PredictionOutput, Result } from "@sleepgate/schemas";
import Replicate, { type Prediction, validateWebhook } from "replicate";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { type Finished, runCli, startCli } from "../support/cli.ts";
import { runApiExample } from "../support/examples.ts";
import { freePort, sendFile, serveLoopback } from "../support/loopback.ts";
import { until } from "../support/runner.ts";
import { scratchFolder } from "../support/scratch.ts";
import { annotatedNight, IDENTITY, night, SHORT } from "./edge/harness.ts";

const home = scratchFolder();
const state = join(home, "state");
const NIGHT = await night(6);
writeFileSync(join(home, "night.edf"), NIGHT);

const hooks: Request[] = [];
const site = await serveLoopback(async (request, response) => {
  if (request.method === "GET") return sendFile(request, response, NIGHT);
  const body = Buffer.concat(await request.toArray());
  hooks.push(new Request(site.url, { method: "POST", body, headers: request.headers as Record<string, string> }));
  response.end();
});

let server: ChildProcessWithoutNullStreams;
let access: { url: string; apiKey: string; adminKey: string; runnerKey: string };
let printed: string[];
let local: Result;

async function serve(...flags: string[]): Promise<void> {
  const allowed = `ALLOWED_HOSTS=${new URL(site.url).host}`;
  server = startCli(["serve", "--port", "0", "--state", state, "--json", "--var", allowed, ...flags], { home });
  printed = [];
  createInterface(server.stdout).on("line", (line) => printed.push(line));
  server.stderr.pipe(process.stderr);
  await until("serve to be ready", () => printed.length > 0 || server.exitCode !== null);
  access = JSON.parse(printed[0]);
}

async function stop(): Promise<number | null> {
  if (server.exitCode === null && server.kill("SIGTERM")) await once(server, "close");
  return server.exitCode;
}

const cli = (...args: string[]): Promise<Finished> =>
  runCli(args, { home, env: { SLEEPGATE_URL: access.url, SLEEPGATE_KEY: access.apiKey } });

const connect = (): Replicate => new Replicate({ baseUrl: `${access.url}/v1`, auth: access.apiKey });

function expectOneLine({ code, stdout, stderr }: Finished, words: RegExp): void {
  expect([code, stdout, stderr.trim().split("\n")]).toEqual([2, "", [expect.stringMatching(words)]]);
}

beforeAll(async () => {
  await serve("--model", "untrained");
  local = JSON.parse((await cli("analyze", "night.edf", "--model", "untrained", "--json")).stdout);
});
afterAll(async () => {
  await stop();
  await site[Symbol.asyncDispose]();
});

function expectLocalNumbers({ conditions, staging, model }: Result): void {
  expect([conditions?.length, staging?.stages]).toEqual([1065, local.staging?.stages]);
  expect(model?.demographics).toMatchObject({ age: 63, sex: "female" });
  for (const { index, logHazard } of local.conditions ?? [])
    expect(conditions?.[index].logHazard).toBeCloseTo(logHazard, 4);
}

/** A command's result, without what differs between `analyze` and `submit`. */
async function comparableResult(...args: string[]): Promise<Result> {
  const { code, stdout, stderr } = await cli(...args, "--json");
  expect(code, stderr).toBe(0);
  const result = Result.parse(JSON.parse(stdout));
  return { ...result, recording: { ...result.recording, sha256: "" }, timings: {} };
}

describe("submit", () => {
  test("gives the numbers of analyze, with the report, and no identity", async () => {
    const { code, stdout } = await cli("submit", "night.edf", "--json", "--out", "out");
    expect(code).toBe(0);
    expectLocalNumbers(Result.parse(JSON.parse(stdout)));
    expect(existsSync(join(home, "out/night/embeddings.hdf5"))).toBe(true);
    const written = stdout + readFileSync(join(home, "out/night/report.html"), "utf8");
    for (const text of IDENTITY) expect(written).not.toContain(text);
  });

  test("leaves a name in an annotation nowhere in the state folder, and the figures unchanged", async () => {
    writeFileSync(join(home, "annotated.edf"), await annotatedNight(6));
    const figures = (...args: string[]) => comparableResult(...args, "annotated.edf", "--only", "measures");
    const stateHolds = (text: string): boolean =>
      readdirSync(state, { recursive: true, withFileTypes: true }).some(
        (entry) => entry.isFile() && readFileSync(join(entry.parentPath, entry.name)).includes(text),
      );
    const served = await figures("submit", "--out", "out");
    expect(served).toEqual(await figures("analyze"));
    expect([served.scoredEvents === null, existsSync(join(home, "out/annotated/beats.csv"))]).toEqual([false, true]);
    expect([stateHolds("Obstructive Apnea"), stateHolds("Quillfeather")]).toEqual([true, false]);
    await figures("submit", "--keep-identity");
    expect(stateHolds("Rang Dr Quillfeather")).toBe(true);
  });

  test("says in one line what is wrong with a file, an option or a key", async () => {
    writeFileSync(join(home, "page.edf"), "<!doctype html>");
    expectOneLine(await cli("submit", "page.edf"), /web page/);
    expectOneLine(await cli("submit", "night.edf", "--from", "9000"), /Nothing lies between/);
    expectOneLine(await cli("submit", "night.edf", "--key", access.runnerKey), /takes an API key/);
  });
});

describe("the examples in docs/api.md", () => {
  // The conformance suite runs the one in curl, which needs other programs.
  test("in TypeScript and Replicate's client agree", async () => {
    const typed = Result.parse(await runApiExample("ts", home, access));
    expect(typed.model?.demographics).toMatchObject({ age: 57, sex: "female" });

    const { prediction, note } = PredictionOutput.parse(await runApiExample("js", home, access));
    const highest = typed.conditions?.toSorted((a, b) => b.logHazard - a.logHazard).slice(0, 5);
    expect(prediction.map(({ label_idx, output }) => [label_idx, output])).toEqual(
      highest?.map(({ index, logHazard }) => [index, logHazard]),
    );
    expect(note).toMatch(/untrained.*not a ranking of risk/);
  });
});

describe("Replicate's client", () => {
  async function expectResultOf({ output }: { output?: unknown }): Promise<void> {
    const headers = { authorization: `Bearer ${access.apiKey}` };
    expectLocalNumbers(
      Result.parse(await (await fetch(PredictionOutput.parse(output).result_url, { headers })).json()),
    );
  }

  test("runs a URL by version, and verifies its webhook", async () => {
    const replicate = connect();
    const input = { edf_file: `${site.url}/night.edf` };
    const created = await replicate.predictions.create({ version: "abc", input, webhook: site.url });
    expect(created).toMatchObject({ status: "starting", version: "abc", input });
    await expectResultOf(await replicate.wait(created));
    const hook = await until("the webhook", () => hooks[0]);
    expect(await validateWebhook(hook.clone(), (await replicate.webhooks.default.secret.get()).key)).toBe(true);
    expect(await hook.json()).toEqual(await replicate.predictions.get(created.id));
  });

  test("runs a gzipped data URI by deployment, and says why a short night has no scores", async () => {
    const replicate = connect();
    const create = async (file: Buffer): Promise<Prediction> => {
      const input = { edf_file: `data:application/octet-stream;base64,${file.toString("base64")}` };
      return replicate.wait(await replicate.deployments.predictions.create("lab", "sleepfm", { input }));
    };
    await expectResultOf(await create(gzipSync(NIGHT)));
    await expect(create(Buffer.from(SHORT))).rejects.toThrow(/No condition scores/);
    await expect(create(Buffer.from("<html>"))).rejects.toThrow(/422.*web page/s);
  });
});

describe("after a restart", () => {
  test("the keys and studies are the same, and only one service may use the folder", async () => {
    const before = access;
    expectOneLine(await cli("serve", "--port", "0", "--state", state, "--runners", "0"), /is serving from/);
    expect([await stop(), printed.length]).toEqual([0, 1]);
    await serve("--runners", "0", "--port", String(await freePort()));
    expect(access).toEqual({ ...before, url: access.url });
    const { studies } = createClient({ url: access.url, key: access.apiKey });
    const first = (await studies.list()).studies.at(-1);
    expectLocalNumbers(await studies.result(first?.id ?? ""));
    expect(statSync(join(state, "secrets.json")).mode & 0o077).toBe(0);
  });

  test("with no runner, Replicate's client waits in vain, then lists, cancels and deletes", async () => {
    const replicate = connect();
    const file = await replicate.files.create(new File([await night(45)], "Quillfeather.edf"));
    expect(JSON.stringify(await replicate.files.get(file.id))).not.toContain("Quillfeather");
    const { id, status } = await replicate.predictions.create({
      model: "a/b",
      input: { edf_file: file.urls.get },
      wait: 1,
    });
    expect([status, (await replicate.predictions.list()).results[0].id]).toEqual(["starting", id]);

    const headers = { authorization: `Bearer ${access.runnerKey}` };
    const body = JSON.stringify({ token: crypto.randomUUID() });
    const job = await (await fetch(`${access.url}/v1/jobs/claim`, { method: "POST", headers, body })).json();
    const stored = Buffer.from(await (await fetch(job.recording.url)).arrayBuffer());
    expect([stored.equals(blankIdentity(await night(45))), job.options]).toEqual([true, { age: 63, sex: "female" }]);
    expect((await replicate.predictions.cancel(id)).status).toBe("canceled");
    expect(await replicate.files.delete(file.id)).toBe(true);
  });

  test("keys creates, lists and revokes", async () => {
    const keys = (...args: string[]): Promise<Finished> => cli("keys", ...args, "--key", access.adminKey);
    const { id, key } = JSON.parse((await keys("create", "sleep-lab", "--json")).stdout);
    const client = createClient({ url: access.url, key });
    expect((await client.usage()).account).toBe("sleep-lab");
    expect((await keys("list")).stdout).toMatch(new RegExp(`${id} +sleep-lab`));
    await keys("revoke", id);
    await expect(client.usage()).rejects.toMatchObject({ status: 401 });
  });

  test("a job that was running when the service ended does not wait for its lease", async () => {
    const { studies } = createClient({ url: access.url, key: access.apiKey });
    await stop();
    const longLeases = [
      "--port",
      new URL(access.url).port,
      "--var",
      "LEASE_SECONDS=3600",
      "--var",
      "RETRY_SECONDS=3600",
    ];
    await serve("--runners", "0", ...longLeases);
    const { id } = await studies.upload(SHORT);
    const headers = { authorization: `Bearer ${access.runnerKey}` };
    const body = JSON.stringify({ token: crypto.randomUUID() });
    expect((await (await fetch(`${access.url}/v1/jobs/claim`, { method: "POST", headers, body })).json()).id).toBe(id);
    await stop();
    await serve("--model", "none", ...longLeases);
    expect(await studies.wait(id)).toMatchObject({ status: "succeeded", attempts: 1 });
  });

  test("heads, roles, position codes and a scoring's positions give through the service what they give here", async () => {
    const inputs = [0, 0, ...(local.nightEmbedding ?? [])];
    const head = {
      ...{ name: "ess", kind: "continuous", method: "embedding", penalty: 1, intercept: 8, baselineHazard: [] },
      ...{ condition: null, onlySex: null, positive: null, scoreKnew: [] },
      coefficients: inputs.map(() => 0.01),
      means: inputs.map(() => 0),
      deviations: inputs.map(() => 1),
      validation: { metric: "r2", outOfFold: 0, interval: null, baseline: null, nights: 9, people: 9, events: null },
    };
    const heads = {
      format: "sleepgate-heads",
      version: 1,
      modelId: local.model?.id,
      weights: "untrained",
      heads: [head],
    };
    writeFileSync(join(home, "heads.json"), JSON.stringify(heads));
    writeFileSync(join(home, "roles.json"), JSON.stringify({ Airflow: "thermal" }));
    writeFileSync(join(home, "marks.csv"), "onset,duration,label\n0,360,N2\n0,200,Supine\n200,160,Left\n");
    const model = ["--model", "untrained", "--heads", "heads.json"];
    await stop();
    await serve("--port", new URL(access.url).port, ...model);

    const options = ["night.edf", "--roles", "roles.json", "--position-codes", "2=supine", "--scoring", "marks.csv"];
    const served = await comparableResult("submit", ...options, "--age", "50", "--sex", "male");
    expect(served).toEqual(await comparableResult("analyze", ...options, "--age", "50", "--sex", "male", ...model));
    expect(served.heads).toMatchObject([{ name: "ess", score: expect.any(Number) }]);
    expect(served.channels.find(({ label }) => label === "Airflow")?.role).toBe("thermal");
    expect(JSON.stringify(served)).toContain("supine");
  });

  test("a service that is killed outright leaves nothing listening", async () => {
    server.kill("SIGKILL");
    await once(server, "close");
    await expect(fetch(access.url)).rejects.toThrow();
  });
});
