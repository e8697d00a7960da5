import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { beforeAll, describe, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { ROOT } from "../support/cli.ts";
import { browserBundle, checkTypes, copyOfWorkTree, packageFaults, userShell } from "../support/install.ts";
import { scratchFolder } from "../support/scratch.ts";

const scratch = scratchFolder();

const { env, sh } = userShell(join(scratch, "home"));

function gitUrl(): string {
  const copy = copyOfWorkTree(join(scratch, "repository"));
  sh(copy, "git", "init");
  sh(copy, "git", "add", ".");
  sh(copy, "git", "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-m", "Snapshot");
  return `git+file://${copy}`;
}

function tarball(): string {
  const path = join(scratch, `sleepgate-${manifest.version}.tgz`);
  if (!existsSync(path)) sh(ROOT, "npm", "pack", "--ignore-scripts", "--pack-destination", scratch);
  return path;
}

/** It needs a newer Node than the system's may be. */
function npm12(): string[] {
  sh(scratch, "npm", "install", "--prefix", "npm12", "--prefer-offline", "npm@12");
  return [process.execPath, join(scratch, "npm12/node_modules/npm/bin/npm-cli.js")];
}

describe.each([
  ["tarball", "npm 12", npm12, () => [tarball()]],
  ["git", "the system's npm", () => ["npm"], () => ["--allow-git=all", gitUrl()]],
])("installed from a %s by %s", (name, _, findNpm, source) => {
  const project = join(scratch, name);
  const command = join(project, "node_modules/.bin/sleepgate");
  const sleepgate = (...args: string[]) => sh(project, command, ...args);

  beforeAll(() => {
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
    // The README's lines.
    const npm = findNpm();
    sh(project, ...npm, "pkg", "set", "--json", "allowScripts.node=true");
    sh(project, ...npm, "install", "--prefer-offline", ...source());
    // As npm does when that package's install script cannot reach the CUDA download.
    if (name === "tarball") rmSync(join(project, "node_modules/onnxruntime-node"), { recursive: true });
    sleepgate("edf", "synth", "study.edf", "--minutes", "5");
  });

  test("the command analyses", () => {
    expect(sleepgate("--version")).toBe(`${manifest.version}\n`);
    expect(sleepgate("analyze", "study.edf", "--model", "untrained", "--out", "out")).toContain("1065 log-hazards");
    expect(readFileSync(join(project, "out/study/report.html"), "utf8")).toContain("<svg");
  });

  test("a script analyses through the library, which has types and prints nothing", () => {
    const script = `
      import { analyzeFile, analyzeFolder, loadModel, renderReport } from "sleepgate";
      const result = await analyzeFile("study.edf", { model: "untrained", age: 57, scoring: "stages.txt" });
      console.log(result.conditions?.length, result.sleep?.totalSleepMinutes, renderReport(result).includes("<svg"));
      await using model = await loadModel("untrained");
      const { signal } = new AbortController();
      for await (const night of analyzeFolder("studies", { model, out: "results", signal })) console.log(night.file, night.status);
      // @ts-expect-error: this passes unnoticed if the types are missing.
      export const wrong: string = result.schemaVersion;`;
    writeFileSync(join(project, "script.ts"), script);
    writeFileSync(join(project, "stages.txt"), "W\nN2\nN2\n");
    sleepgate("edf", "synth", "studies/a.edf", "--minutes", "5");
    checkTypes(project, "script.ts");
    const run = spawnSync(join(project, "node_modules/.bin/node"), ["script.ts"], {
      cwd: project,
      env,
      encoding: "utf8",
    });
    expect(run).toMatchObject({ status: 0, stdout: "1065 1 true\na.edf done\n", stderr: "" });
  });

  test("it serves the page and the API, and stops on SIGTERM", async () => {
    const server = spawn(command, ["serve", "--json", "--port", "0", "--model", "untrained", "--state", "state"], {
      cwd: project,
      env,
      stdio: ["ignore", "pipe", "inherit"],
    });
    const exit = once(server, "exit");
    try {
      const [line] = await Promise.race([once(createInterface(server.stdout), "line"), exit]);
      const { url, apiKey } = JSON.parse(line);
      const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text());
      expect((await fetch(new URL(script, url))).headers.get("content-type")).toContain("javascript");
      expect(
        JSON.parse(sleepgate("submit", "study.edf", "--url", url, "--key", apiKey, "--json")).staging.stages,
      ).toHaveLength(10);
    } finally {
      server.kill();
    }
    expect(await exit).toEqual([0, null]);
  });

  test("its libraries have types, and go into a browser bundle with no Node code", async () => {
    const program = `
      import { createClient, type Result } from "sleepgate/client";
      import { openEdf } from "sleepgate/edf";
      export const rate = async (file: Blob): Promise<number> => (await openEdf(file)).header.signals[0].rateHz;
      export const run = (file: Blob): Promise<Result> => createClient({ url: "" }).studies.analyze(file);
      // @ts-expect-error: this passes unnoticed if the types are missing.
      export const wrong = async (file: Blob): Promise<string> => (await run(file)).schemaVersion;`;
    writeFileSync(join(project, "app.ts"), program);
    checkTypes(project, "app.ts");

    const bundle = await browserBundle(project, "app.ts");
    expect(bundle).toContain("/v1/studies");
    expect(bundle).not.toMatch(/["']node:|browser-external|\brequire\(/);
  });
});

test("publint and arethetypeswrong find no fault in the package", () => {
  expect(packageFaults(tarball())).toBe("");
});
