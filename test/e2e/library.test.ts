import { spawnSync } from "node:child_process";
import { existsSync, globSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeEdf, synthesizeStudy } from "@sleepgate/edf-core";
import { analyzeFile, analyzeFolder, InputError, loadModel } from "@sleepgate/library";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { ROOT, runCli } from "../support/cli.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();
const studies = join(home, "studies");
const night = join(studies, "a.edf");

beforeAll(async () => {
  vi.stubEnv("SLEEPGATE_HOME", home);
  mkdirSync(studies);
  for (const [seed, name] of ["a", "b", "c"].entries()) {
    writeFileSync(join(studies, `${name}.edf`), await encodeEdf(synthesizeStudy({ minutes: 6, seed })));
  }
  mkdirSync(join(home, "node_modules"));
  symlinkSync(ROOT, join(home, "node_modules/sleepgate"));
});

describe("analyzeFile", () => {
  test("gives what the command gives, reports progress, and writes nothing", async () => {
    const fractions = [];
    const onProgress = ({ fraction }) => fractions.push(fraction);
    const result = await analyzeFile(night, { model: "untrained", age: 57, to: "23:59", onProgress });
    const flags = ["--model", "untrained", "--age", "57", "--to", "23:59", "--json"];
    const { stdout } = await runCli(["analyze", night, ...flags], { home });
    expect({ ...result, timings: {} }).toEqual({ ...JSON.parse(stdout), timings: {} });
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBeGreaterThan(0.9);
    expect(globSync("**/result.json", { cwd: studies })).toEqual([]);
  });

  test.each([
    [{ scorring: "night.xml" }, /Unrecognized key: "scorring"/],
    [{ age: "57" }, /option age/],
    [{ from: "25:00" }, /option from/],
    [{ channels: { EEG: ["C3"] } }, /option channels must map/],
    [{ model: Promise.resolve() }, /awaited loadModel/],
    [{ scoring: "missing.xml" }, /missing.xml: no such file/],
    [{ export: ["logits"] }, /needs a model/],
  ])("refuses %j", async (options, message) => {
    const error = await analyzeFile(night, { model: "none", ...options }).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  test("refuses a folder and a missing file", async () => {
    await expect(analyzeFile(studies)).rejects.toThrow(/Give it to analyzeFolder/);
    await expect(analyzeFile("missing.edf")).rejects.toMatchObject({ name: "InputError", code: "bad-path" });
  });

  test.each(["Reading signals", "Embedding", "Measuring"])("stops at %s, and the model serves on", async (step) => {
    await using model = await loadModel("untrained");
    const stop = new AbortController();
    const reason = new Error("Enough");
    const out = join(home, "stopped");
    const onProgress = (progress) => progress.step === step && stop.abort(reason);
    await expect(analyzeFile(night, { model, out, signal: stop.signal, onProgress })).rejects.toBe(reason);
    expect(existsSync(out)).toBe(false);
    expect((await analyzeFile(night, { model })).conditions).toHaveLength(1065);
  });

  test("says so when its model has been closed", async () => {
    const model = await loadModel({ model: "untrained", threads: 1 });
    await model.close();
    await model.close();
    await expect(analyzeFile(night, { model })).rejects.toThrow(/has been closed/);
  });
});

describe("analyzeFolder", () => {
  test("goes on where a loop was left or a signal stopped it", async () => {
    const out = join(home, "resumed");
    const statuses = async (options = {}) =>
      (await Array.fromAsync(analyzeFolder(studies, { model: "none", out, ...options }))).map(({ status }) => status);
    for await (const _ of analyzeFolder(studies, { model: "none", out })) break;
    expect(readFileSync(join(out, "summary.csv"), "utf8").trim().split("\n")).toHaveLength(2);

    const stop = new AbortController();
    const onProgress = ({ file }) => file === "c.edf" && stop.abort();
    await expect(statuses({ signal: stop.signal, onProgress })).rejects.toMatchObject({ name: "AbortError" });
    expect(readFileSync(join(out, "summary.csv"), "utf8")).not.toContain("c.edf");
    expect(await statuses()).toEqual(["skipped", "skipped", "done"]);
  });

  test("gives a skipped night's result, and does again a night whose result is damaged", async () => {
    const options = { model: "none", out: join(home, "damaged") };
    const first = await Array.fromAsync(analyzeFolder(studies, options));
    writeFileSync(join(first[1].folder, "result.json"), "{");
    const second = await Array.fromAsync(analyzeFolder(studies, options));
    expect(second.map(({ status }) => status)).toEqual(["skipped", "done", "skipped"]);
    expect(second[0].result).toEqual(JSON.parse(JSON.stringify(first[0].result)));
    expect(second[0].summary).toMatchObject(first[0].summary);
  });
});

describe("the built package", () => {
  const run = (script: string, ...flags: string[]) =>
    spawnSync(process.execPath, [...flags, "--input-type=module", "-e", script], { cwd: home, encoding: "utf8" });

  test("prints nothing, sets no exit code, and lets the process end with its model open", () => {
    writeFileSync(join(home, "bad.edf"), "Dear colleague");
    const script = `
      import { analyzeFolder, loadModel } from "sleepgate";
      import { InputError } from "sleepgate/edf";
      const model = await loadModel("untrained");
      const [good, bad] = await Array.fromAsync(analyzeFolder(["studies/a.edf", "bad.edf"], { model, out: "quiet" }));
      console.log(good.status, bad.error instanceof InputError);`;
    expect(run(script)).toMatchObject({ status: 0, stdout: "done true\n", stderr: "" });
    expect(readdirSync(join(home, "quiet/a"))).toContain("embeddings.hdf5");
  });

  test("says in one line that Node is too old", () => {
    const script = `
      Object.defineProperty(process.versions, "node", { value: "22.1.0" });
      await import("sleepgate").catch((error) => console.log(error.stack));`;
    expect(run(script).stdout).toMatch(/^Sleepgate needs Node 24 or later, and this is Node 22\.1\.0\..*\n$/);
  });

  test.each(["library", "edf", "client"])("gives a doc comment with every export of %s", (entry) => {
    const read = (file: string) => readFileSync(join(ROOT, "dist", file), "utf8");
    const declarations = globSync("*.d.ts", { cwd: join(ROOT, "dist") })
      .map(read)
      .join("\n");
    const own = read(`${entry}.d.ts`);
    const listed = [...own.matchAll(/^export (?:type )?\{(.*)\}/gm)].flatMap(([, list]) => list.split(","));
    const inline = [...own.matchAll(/^export (?:declare )?\w+ (\w+)/gm)].map(([, name]) => name);
    const names = [
      ...listed.map(
        (item) =>
          item
            .trim()
            .replace(/^type /, "")
            .split(" ")[0],
      ),
      ...inline,
    ].filter(Boolean);
    expect(names.length).toBeGreaterThan(10);
    const isDocumented = (name: string) =>
      new RegExp(`\\*/\\n(export )?(declare )?\\w+ ${RegExp.escape(name)}(?![\\w$])`).test(declarations);
    expect(names.filter((name) => !isDocumented(name))).toEqual([]);
  });
});
