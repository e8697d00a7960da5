// The last release's own client, runner and state folder, taken from the repository's history, against today's service.
import { type ChildProcessWithoutNullStreams, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { globSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { createClient } from "@sleepgate/client";
import { type Service, startService } from "@sleepgate/local-service";
import { afterAll, beforeAll, expect, test } from "vitest";
import { annotatedNight } from "../e2e/edge/harness.ts";
import { finished, ROOT, runCli, startCli } from "../support/cli.ts";
import { RunnerProcess } from "../support/runner.ts";
import { scratchFolder } from "../support/scratch.ts";

const RELEASE = "418225b";

const home = scratchFolder();
const state = join(home, "state");
const released = join(home, "release");
const NIGHT = await annotatedNight(6);
let service: Service;
let oldStudies: { finished: string; queued: string };

/** The release's source, with its own workspaces and today's copies of other people's packages. */
function unpackRelease(): void {
  const modules = join(released, "node_modules");
  mkdirSync(join(modules, "@sleepgate"), { recursive: true });
  // A shallow clone lacks the commit: `git fetch --unshallow` brings it.
  const archive = execFileSync("git", ["archive", RELEASE], { cwd: ROOT, maxBuffer: 2 ** 28 });
  execFileSync("tar", ["-x"], { cwd: released, input: archive });
  for (const name of readdirSync(join(ROOT, "node_modules")).filter((name) => name !== "@sleepgate")) {
    symlinkSync(join(ROOT, "node_modules", name), join(modules, name));
  }
  for (const manifest of globSync(join(released, "{apps,packages}/*/package.json"))) {
    symlinkSync(dirname(manifest), join(modules, JSON.parse(readFileSync(manifest, "utf8")).name));
  }
}

function startOld(...args: string[]): ChildProcessWithoutNullStreams {
  const env = { ...process.env, SLEEPGATE_HOME: home };
  return spawn(process.execPath, [join(released, "apps/cli/src/main.ts"), ...args], { cwd: home, env });
}

/** Has the release's own service finish one study, and leave another in its queue. */
async function makeOldState(): Promise<typeof oldStudies> {
  const server = startOld("serve", "--port", "0", "--state", state, "--runners", "0", "--json");
  const exit = once(server, "close");
  try {
    const [line] = await once(createInterface(server.stdout), "line");
    const { url, apiKey, runnerKey } = JSON.parse(line);
    const { studies } = createClient({ url, key: apiKey });
    const first = await studies.upload(NIGHT);
    {
      await using _ = new RunnerProcess(startOld("runner", "--url", url, "--key", runnerKey, "--model", "none"));
      await studies.wait(first.id);
    }
    return { finished: first.id, queued: (await studies.upload(NIGHT)).id };
  } finally {
    server.kill();
    await exit;
  }
}

beforeAll(async () => {
  writeFileSync(join(home, "night.edf"), NIGHT);
  unpackRelease();
  oldStudies = await makeOldState();
  service = await startService({ port: 0, state, runners: 0 });
});
afterAll(() => service?.stop());

const connect = () => createClient({ url: service.url, key: service.apiKey }).studies;
const runnerArgs = () => ["runner", "--url", service.url, "--key", service.runnerKey, "--model", "untrained"];
const submitArgs = () => ["submit", "night.edf", "--url", service.url, "--key", service.apiKey, "--json"];

test("its state folder opens, with its result and report", async () => {
  expect((await connect().result(oldStudies.finished)).recording.durationSeconds).toBe(360);
  expect(Buffer.from(await connect().artifact(oldStudies.finished, "report.html")).toString()).toMatch(/^<!doctype/i);
});

test("its runner serves today's client, and leaves a study with roles to today's runner", async () => {
  const withRoles = await connect().upload(NIGHT, { roles: { "#0": "thermal" } });
  {
    await using _ = new RunnerProcess(startOld(...runnerArgs()));
    const { code, stdout, stderr } = await runCli([...submitArgs(), "--out", "from-old-runner"], { home });
    expect([code, JSON.parse(stdout).conditions.length], stderr).toEqual([0, 1065]);
  }
  expect((await connect().get(oldStudies.queued)).status).toBe("succeeded");
  expect(await connect().get(withRoles.id)).toMatchObject({ status: "queued", attempts: 0 });

  await using _ = new RunnerProcess(startCli(runnerArgs(), { home }));
  await connect().wait(withRoles.id);
  expect((await connect().result(withRoles.id)).channels[0].role).toBe("thermal");
});

test("its client reads the result of today's runner, and fetches every artifact", async () => {
  await using _ = new RunnerProcess(startCli(runnerArgs(), { home }));
  const { code, stdout, stderr } = await finished(startOld(...submitArgs(), "--out", "from-old-client"));
  expect([code, JSON.parse(stdout).conditions.length], stderr).toEqual([0, 1065]);
  const [{ artifacts }] = (await connect().list({ limit: 1 })).studies;
  expect(readdirSync(join(home, "from-old-client/night"))).toEqual(
    expect.arrayContaining(artifacts.map(({ name }) => name)),
  );
});
