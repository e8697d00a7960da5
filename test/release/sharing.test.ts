// Several runs on one results folder, and several nights at once in one run.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { globSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { open, rename } from "node:fs/promises";
import { dirname, join } from "node:path";
import { encodeEdf, synthesizeStudy } from "@sleepgate/edf-core";
import { type AnalyzeFolderOptions, analyzeFolder, type NightOutcome } from "@sleepgate/library";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { runCli, startCli } from "../support/cli.ts";
import { contentsOf, leftovers } from "../support/results.ts";
import { isAlive, until } from "../support/runner.ts";
import { scratchFolder } from "../support/scratch.ts";

vi.mock("node:fs/promises", async (original) => {
  const real = await original<typeof import("node:fs/promises")>();
  return { ...real, open: vi.fn(real.open), rename: vi.fn(real.rename) };
});

const home = scratchFolder();
const at = (path: string): string => join(home, path);
const FILES = ["a/night.edf", "b/night.edf", "bad.edf", "n1.edf", "n2.edf", "n3.edf", "n4.edf"];

const start = (out: string, options: AnalyzeFolderOptions = {}, path = "studies") =>
  analyzeFolder(at(path), { model: "none", out: at(out), ...options });
const analyze = (...args: Parameters<typeof start>): Promise<NightOutcome[]> => Array.fromAsync(start(...args));
const filesOf = (nights: NightOutcome[], status?: string): string[] =>
  nights.filter((night) => !status || night.status === status).map(({ file }) => file);
const jobsOf = (pid: number): number[] =>
  execFileSync("ps", ["-A", "-o", "ppid=,pid=,args="], { encoding: "utf8" })
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(([parent, , ...args]) => Number(parent) === pid && args.join().includes("job-process"))
    .map(([, child]) => Number(child));

function expectAsSingleRun(out: string): void {
  expect(contentsOf(at(out))).toEqual(contentsOf(at("single")));
  expect(leftovers(at(out))).toEqual([]);
}

beforeAll(async () => {
  vi.stubEnv("SLEEPGATE_HOME", home);
  for (const [seed, file] of FILES.entries()) {
    mkdirSync(dirname(at(`studies/${file}`)), { recursive: true });
    const bytes = file === "bad.edf" ? "no recording" : await encodeEdf(synthesizeStudy({ minutes: 5, seed }));
    writeFileSync(at(`studies/${file}`), bytes);
  }
  expect(filesOf(await analyze("single"))).toEqual(FILES);
});

describe("shards", () => {
  test("each takes every Nth night, and in any order they give a single run's folder", async () => {
    const taken = [];
    for (const shard of ["2/3", "3/3", "1/3"]) taken.push(filesOf(await analyze("shards", { shard })));
    expect(taken).toEqual([
      ["b/night.edf", "n2.edf"],
      ["bad.edf", "n3.edf"],
      ["a/night.edf", "n1.edf", "n4.edf"],
    ]);
    expectAsSingleRun("shards");
    expect(await analyze("shards", { shard: "9/9" })).toEqual([]);
  });

  test("those of a table keep its order, and the halves of one recording apart", async () => {
    const rows = ["late,studies/n1.edf,150,", "early,studies/n1.edf,,150", "other,studies/n2.edf,,"];
    writeFileSync(at("nights.csv"), ["id,recording,from,to", ...rows].join("\n"));
    await Promise.all(["2/2", "1/2"].map((shard) => analyze("table-shards", { shard }, "nights.csv")));
    expect(filesOf(await analyze("table", {}, "nights.csv"), "done")).toHaveLength(3);
    expect(contentsOf(at("table-shards"))).toEqual(contentsOf(at("table")));
  });

  test.each(["0/3", "4/3", "3", "1/0", "one/two"])("%s is refused", async (shard) => {
    await expect(analyze("refused", { shard })).rejects.toMatchObject({ code: "bad-shard" });
  });
});

describe("one results folder", () => {
  test.each([false, true])("runs at once do each night once, with force %s", async (force) => {
    const runs = await Promise.all([1, 2, 3].map(() => analyze("shared", { force })));
    expect(filesOf(runs.flat(), "done").sort()).toEqual(FILES.filter((file) => file !== "bad.edf"));
    for (const run of runs) expect(filesOf(run).sort()).toEqual(FILES);
    expectAsSingleRun("shared");
  });

  test("namesakes of runs that know nothing of each other get a folder each", async () => {
    await Promise.all(["a", "b"].map((site) => analyze("sites", {}, `studies/${site}`)));
    const results = ["night", "night-2"].map((folder) =>
      JSON.parse(readFileSync(at(`sites/${folder}/result.json`), "utf8")),
    );
    expect(results[0].recording.sha256).not.toBe(results[1].recording.sha256);
    expect(readFileSync(at("sites/summary.csv"), "utf8").match(/,done,/g)).toHaveLength(2);
  });

  /** Kills a run as it is about to record the folder that it has just made for its first night. */
  async function killedRun(out: string): Promise<void> {
    const killer = `
      import fs from "node:fs"; import { syncBuiltinESMExports } from "node:module";
      const { rename } = fs.promises;
      fs.promises.rename = (from, to) => to.endsWith(".json") ? process.kill(process.pid, "SIGKILL") : rename(from, to);
      syncBuiltinESMExports();`;
    const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(killer)}` };
    await runCli(["analyze", "studies", "--model", "none", "--jobs", "1", "--out", out], { home, env });
    expect(readdirSync(at(out))).toEqual([".sleepgate-nights", "night"]);
  }

  test("the night of a run that was killed is taken up, in the folder that it had begun", async () => {
    await killedRun("killed");
    expect(filesOf(await analyze("killed"))).toEqual(FILES);
    expect(contentsOf(at("killed"))).toEqual(contentsOf(at("single")));
  });

  test("a night that another machine holds comes last, once that has gone silent", async () => {
    await killedRun("elsewhere");
    const [holder] = globSync(at("elsewhere/.sleepgate-nights/*.lock/*"));
    const foreign = join(dirname(holder), "machine_1_holder");
    renameSync(holder, foreign);
    utimesSync(foreign, new Date(), new Date(Date.now() + 600_000));
    const order: string[] = [];
    for await (const { file } of start("elsewhere"))
      if (order.push(file) === FILES.length - 1) utimesSync(foreign, 0, 0);
    expect(order).toEqual([...FILES.slice(1), FILES[0]]);
    expect(contentsOf(at("elsewhere"))).toEqual(contentsOf(at("single")));
  });

  test("a run that has lost a night's lock does not save what it found", async () => {
    let analyses = 0;
    function onProgress({ fraction }: { fraction: number }): void {
      if (fraction === 0 && analyses++ === 0)
        rmSync(globSync(at("lost/.sleepgate-nights/*.lock"))[0], { recursive: true });
    }
    const nights = await analyze("lost", { onProgress });
    expect(filesOf(nights)).toEqual([...FILES.slice(1), FILES[0]]);
    expectAsSingleRun("lost");
  });

  test("a summary that a spreadsheet holds open costs a warning, and no night", async () => {
    const real = vi.mocked(rename).getMockImplementation();
    const held = Object.assign(new Error("Held"), { code: "EPERM" });
    vi.mocked(rename).mockImplementation((from, to) =>
      String(to).endsWith("summary.csv") ? Promise.reject(held) : real(from, to),
    );
    onTestFinished(() => void vi.mocked(rename).mockImplementation(real));
    const onWarning = vi.fn();
    expect(filesOf(await analyze("held", { onWarning }), "done")).toHaveLength(6);
    expect(onWarning).toHaveBeenLastCalledWith(expect.stringMatching(/summary.csv is out of date.*Close it/));
  });
});

test("the next night is read during this one, unless it is done", async () => {
  async function opensNextNight(): Promise<boolean> {
    vi.mocked(open).mockClear();
    const nights = start("ahead", { shard: "1/3" });
    expect((await nights.next()).value).toMatchObject({ file: "a/night.edf", status: "done" });
    const opened = vi.mocked(open).mock.calls.map(([path]) => String(path));
    await Array.fromAsync(nights);
    return opened.lastIndexOf(at("studies/n1.edf")) > opened.lastIndexOf(at("studies/a/night.edf"));
  }
  expect(await opensNextNight()).toBe(true);
  rmSync(at("ahead/night"), { recursive: true });
  expect(await opensNextNight()).toBe(false);
});

describe("jobs", () => {
  test("give a single run's nights, in its order, with progress that only grows", async () => {
    const fractions: number[] = [];
    const nights = await analyze("jobs", { jobs: 3, onProgress: ({ fraction }) => fractions.push(fraction) });
    expect([filesOf(nights), nights[2].error]).toEqual([
      FILES,
      expect.objectContaining({ name: "InputError", code: "not-edf" }),
    ]);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expectAsSingleRun("jobs");
    expect(jobsOf(process.pid)).toEqual([]);
  });

  test("give the model's numbers too, and count as the same work", async () => {
    const options = { model: "untrained", shard: "1/4" };
    await analyze("model-jobs", { ...options, jobs: 2 });
    await analyze("model-single", options);
    expect(contentsOf(at("model-jobs"))).toEqual(contentsOf(at("model-single")));
    expect(filesOf(await analyze("model-jobs", options), "skipped")).toHaveLength(2);
  });

  test("one that is killed fails its night alone, and leaving the loop ends the rest", async () => {
    const onProgress = vi.fn().mockImplementationOnce(() => {
      for (const pid of jobsOf(process.pid)) process.kill(pid, "SIGKILL");
    });
    const nights: NightOutcome[] = [];
    for await (const night of start("crashed", { jobs: 2, model: "untrained", onProgress }))
      if (nights.push(night) === 5) break;
    expect(nights.slice(0, 2).map(({ error }) => error?.message)).toContainEqual(
      expect.stringContaining("fewer --jobs"),
    );
    expect([nights[4].status, jobsOf(process.pid), leftovers(at("crashed"))]).toEqual(["done", [], []]);
  });

  test("end with the command, however that ends", async () => {
    const command = startCli(["analyze", "studies", "--model", "none", "--jobs", "2", "--out", "orphans"], { home });
    const jobs = await until("the jobs", () => jobsOf(command.pid).length === 2 && jobsOf(command.pid));
    command.kill("SIGKILL");
    await once(command, "exit");
    await expect.poll(() => jobs.filter(isAlive), { timeout: 60_000 }).toEqual([]);
  });
});
