// Replicate's own Python client, against the whole service. It needs no conformance folder but for the real study.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { promisify } from "node:util";
import { resolveModel } from "@sleepgate/analysis";
import { createClient } from "@sleepgate/client";
import { startRunner } from "@sleepgate/gpu-runner";
import { startService } from "@sleepgate/local-service";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { night, SHORT } from "../e2e/edge/harness.ts";
import { conformancePath } from "../support/conformance.ts";
import { apiExamples } from "../support/examples.ts";
import { serveLoopback } from "../support/loopback.ts";
import { until } from "../support/runner.ts";
import { scratchFolder } from "../support/scratch.ts";

const interpreter = process.env.SLEEPGATE_TOOLS_PYTHON;
if (!interpreter) throw new Error("Set SLEEPGATE_TOOLS_PYTHON to a Python that has replicate and requests.");

const home = scratchFolder();
process.env.SLEEPGATE_HOME = home;
const NIGHT = await night(6);
writeFileSync(join(home, "night.edf"), NIGHT);
writeFileSync(join(home, "short.edf"), SHORT);
writeFileSync(join(home, "page.edf"), "<!doctype html>");

const hooks: { headers: object; body: string }[] = [];
const receiver = await serveLoopback(async (request, response) => {
  hooks.push({ headers: request.headers, body: await text(request) });
  response.end();
});
const vars = { ALLOWED_HOSTS: new URL(receiver.url).host };
const service = await startService({ port: 0, state: join(home, "state"), runners: 0, vars });
const { studies } = createClient({ url: service.url, key: service.apiKey });
const modelFolder = await resolveModel("untrained");
const runner = () => startRunner({ url: service.url, key: service.runnerKey, modelFolder, pollSeconds: 0.1 });
afterAll(() => Promise.all([service.stop(), receiver[Symbol.asyncDispose]()]));

const REPLICATE_VARIABLES = { REPLICATE_BASE_URL: service.url, REPLICATE_API_TOKEN: service.apiKey };

/** With these variables, and no other. */
async function python(args: string[], cwd = home, env: NodeJS.ProcessEnv = REPLICATE_VARIABLES): Promise<string> {
  return (await promisify(execFile)(interpreter, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;
}

async function scenario(...args: string[]) {
  return JSON.parse(await python([join(import.meta.dirname, "replicate_client.py"), ...args]));
}

/** What the newest study's full result says that its prediction must be. */
async function newestPrediction() {
  const { conditions } = await studies.result((await studies.list({ limit: 1 })).studies[0].id);
  const highest = conditions.toSorted((a, b) => b.logHazard - a.logHazard).slice(0, 5);
  return highest.map(({ index, logHazard, name }) => ({ label_idx: index, output: logHazard, phenotype: name }));
}

describe("with no runner yet", () => {
  test("it creates, cancels and lists", async () => {
    expect(await scenario("cancel_and_list")).toEqual(["starting", "canceled", true, "canceled"]);
  });

  test("it uploads, gets, lists and deletes a file", async () => {
    const sha256 = createHash("sha256").update(NIGHT).digest("hex");
    expect(await scenario("files")).toMatchObject({ checksums: { sha256 }, seen: [true, true, true, false] });
  });

  test("it looks up the model, its versions and the account", async () => {
    const expected = { model: "model/disease-predictor", versions: 1, required: ["edf_file"], account: "local" };
    expect(await scenario("lookups")).toEqual(expected);
  });

  test("run gives the output of a job that outlasts the wait", async () => {
    const running = scenario("outlast_the_wait");
    await until("the wait to be long over", async () => {
      const [{ status, createdAt }] = (await studies.list({ limit: 1 })).studies;
      return status === "queued" && Date.now() - Date.parse(createdAt) > 3000;
    });
    const late = await runner();
    expect(await running.finally(() => late.stop())).toMatchObject(await newestPrediction());
  });
});

describe("with a runner", () => {
  beforeAll(async () => {
    const started = await runner();
    return () => started.stop();
  });

  test("run gives the same with and without a version, sync and async", async () => {
    expect(await scenario("runs")).toMatchObject(Array(6).fill(await newestPrediction()));
  });

  test("a file that is no recording, and a night too short to score, raise errors that say so", async () => {
    expect(await scenario("failures")).toEqual([
      expect.stringMatching(/web page/),
      expect.stringMatching(/No condition scores/),
    ]);
  });

  test("it waits and validates both webhooks, and urllib and requests then fetch the report", async () => {
    const { id, status } = await scenario("create_and_wait", receiver.url);
    await until("both webhooks", () => hooks.length === 2);
    expect([status, ...hooks.map(({ body }) => JSON.parse(body).status)]).toEqual([
      "succeeded",
      "starting",
      "succeeded",
    ]);
    for (const { headers, body } of hooks) {
      expect(await scenario("validate", JSON.stringify(headers), body)).toEqual([true, false]);
    }
    const report = new TextDecoder().decode(await studies.artifact(id, "report.html"));
    expect(await scenario("plain_downloads", id)).toEqual([report, report]);
  });

  async function expectExampleToPrint(cwd: string): Promise<void> {
    const printed = await python(["-c", apiExamples("python")[0]], cwd);
    for (const { output, phenotype } of await newestPrediction()) expect(printed).toContain(`${phenotype} ${output}`);
  }

  test("the example in docs/api.md prints its prediction", () => expectExampleToPrint(home));

  test.runIf(process.env.SLEEPGATE_CONFORMANCE)("and does so for the real Somnoscreen study", async () => {
    const folder = join(home, "real");
    mkdirSync(folder);
    copyFileSync(conformancePath("corpus/StagPoint*/Female57yrs*APSG.edf"), join(folder, "night.edf"));
    await expectExampleToPrint(folder);
  });

  test("a night over 100 MB gets in, as a file under serve and in parts by the example with requests", async () => {
    const folder = join(home, "large");
    mkdirSync(folder);
    // The bytes after the last record make it large, and cost no analysis.
    const bytes = Buffer.concat([NIGHT, Buffer.alloc(101e6)]);
    writeFileSync(join(folder, "night.edf"), bytes);
    await expectExampleToPrint(folder);
    const env = { SLEEPGATE_URL: service.url, SLEEPGATE_KEY: service.apiKey };
    const { recording } = JSON.parse(await python(["-c", apiExamples("python")[1]], folder, env));
    expect(recording.sha256).toBe(createHash("sha256").update(bytes).digest("hex"));
  });
});
