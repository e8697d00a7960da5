// Each release's own client, runner, state folder and results, against today's service and command.
import { type ChildProcessWithoutNullStreams, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { globSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { createClient } from "@sleepgate/client";
import { renderReport } from "@sleepgate/library";
import { type Service, startService } from "@sleepgate/local-service";
import { Result } from "@sleepgate/schemas";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { annotatedNight } from "../e2e/edge/harness.ts";
import { finished, ROOT, runCli, startCli } from "../support/cli.ts";
import { RunnerProcess } from "../support/runner.ts";
import { scratchFolder } from "../support/scratch.ts";
import { RELEASES, unpackRelease } from "./released.ts";

const scratch = scratchFolder();
const NIGHT = await annotatedNight(6);

function exportsOf(module: string): string[] {
  const script = "console.log(...Object.keys(await import(process.argv[1])))";
  return execFileSync(process.execPath, ["--input-type=module", "-e", script, module], { encoding: "utf8" })
    .trim()
    .split(" ");
}

describe.each(RELEASES)("release $version", ({ version, commit }) => {
  const home = join(scratch, version);
  const state = join(home, "state");
  let released: string;
  let service: Service;
  let oldStudies: { finished: string; queued: string };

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
    released = unpackRelease(commit, home);
    writeFileSync(join(home, "night.edf"), NIGHT);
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

  test("its runner serves today's client, and leaves a study with an option that it lacks to today's runner", async () => {
    const withOptions = await connect().upload(NIGHT, { roles: { "#0": "thermal" }, rules: "child" });
    {
      await using _ = new RunnerProcess(startOld(...runnerArgs()));
      const { code, stdout, stderr } = await runCli([...submitArgs(), "--out", "from-old-runner"], { home });
      expect([code, JSON.parse(stdout).conditions.length], stderr).toEqual([0, 1065]);
    }
    expect((await connect().get(oldStudies.queued)).status).toBe("succeeded");
    expect(await connect().get(withOptions.id)).toMatchObject({ status: "queued", attempts: 0 });

    await using _ = new RunnerProcess(startCli(runnerArgs(), { home }));
    await connect().wait(withOptions.id);
    expect((await connect().result(withOptions.id)).channels[0].role).toBe("thermal");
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

  test("its results folder is taken up with no second folder, and its results get today's report", async () => {
    mkdirSync(join(home, "studies"));
    for (const name of ["a", "b"]) writeFileSync(join(home, `studies/${name}.edf`), NIGHT);
    const args = ["analyze", "studies", "--model", "untrained", "--out", "results"];
    expect((await finished(startOld(...args))).code).toBe(0);
    const old = Result.parse(JSON.parse(readFileSync(join(home, "results/a/result.json"), "utf8")));
    expect(renderReport(old)).toContain("<svg");
    expect(renderReport(old)).not.toMatch(/undefined|NaN/);

    const { code, stderr } = await runCli(args, { home });
    expect(code, stderr).toBe(0);
    expect(globSync("*/result.json", { cwd: join(home, "results") }).sort()).toEqual([
      "a/result.json",
      "b/result.json",
    ]);
  });

  test("each of its commands still takes each of its flags", async () => {
    async function lostFrom(command: string[]): Promise<string[]> {
      const [before, now] = await Promise.all([
        finished(startOld(...command, "--help")),
        runCli([...command, "--help"], { home }),
      ]);
      const flagsIn = (help: string) => help.match(/(?<=^ {2}(-\w, )?)--[\w-]+/gm);
      const lost = flagsIn(before.stdout).filter((flag) => !flagsIn(now.stdout).includes(flag));
      const [, listed = ""] = before.stdout.split("Commands:");
      const below = listed.match(/(?<=^ {2})(?!help|sleepgate)[a-z]+/gm) ?? [];
      const deeper = await Promise.all(below.map((name) => lostFrom([...command, name])));
      const isGone = !now.stdout.startsWith(["Usage: sleepgate", ...command].join(" "));
      return [...(isGone ? [""] : lost).map((flag) => [...command, flag].join(" ")), ...deeper.flat()];
    }
    expect(await lostFrom([])).toEqual([]);
  });

  test("its modules still export each of their names", async () => {
    const modules = globSync("packages/{client,edf-core,library}/src/index.ts", { cwd: released });
    expect(modules.length).toBeGreaterThan(1);
    for (const module of modules) {
      const [before, now] = [released, ROOT].map((root) => exportsOf(join(root, module)));
      expect(before.filter((name) => !now.includes(name))).toEqual([]);
    }
  });
});
