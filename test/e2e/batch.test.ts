import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { encodeEdf, synthesizeStudy } from "@sleepgate/edf-core";
import { Result } from "@sleepgate/schemas";
import { decodeText, findTable } from "@sleepgate/tables";
import { beforeAll, expect, it } from "vitest";
import { type Finished, runCli } from "../support/cli.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();
const analyze = (...args: string[]): Promise<Finished> => runCli(["analyze", "--model", "none", ...args], { home });
const resultIn = (folder: string): Result =>
  Result.parse(JSON.parse(readFileSync(join(home, folder, "result.json"), "utf8")));

function put(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(join(home, path)), { recursive: true });
  writeFileSync(join(home, path), content);
}

async function tableIn(path: string): Promise<Record<string, string>[]> {
  const table = await findTable(decodeText(readFileSync(join(home, path))), (columns) => columns.includes("file"));
  return table?.rows.map(({ cells }) => Object.fromEntries(table.columns.map((name, i) => [name, cells[i]]))) ?? [];
}

const summaryIn = (out: string): Promise<Record<string, string>[]> => tableIn(`${out}/summary.csv`);

const study = (minutes: number): Promise<Uint8Array> => encodeEdf(synthesizeStudy({ minutes, seed: minutes }));

beforeAll(async () => {
  put("cohort/a/night.edf", await study(2));
  put("cohort/a/night.txt", "W\nN2\nN2\nN2\n");
  put("cohort/b/deep/NIGHT.EDF", await study(3));
  put("cohort/b/deep/NIGHT.txt", "Patient slept well.\n");
  put("cohort/b/._NIGHT.EDF", "a Mac's shadow file");
  put("cohort/=bad.edf", "not a recording");
  symlinkSync(join(home, "cohort"), join(home, "cohort/b/loop"));
});

it("runs a folder past a bad file, keeps namesakes apart, and does again only what changed", async () => {
  const run = (...flags: string[]): Promise<Finished> => analyze("cohort", "--out", "cohort/out", ...flags);
  expect(await run()).toMatchObject({ code: 2, stdout: expect.stringContaining("2 done, 0 skipped, 1 failed") });
  const rows = await summaryIn("cohort/out");
  expect(rows).toMatchObject([
    { file: "=bad.edf", status: "failed", error: expect.stringContaining("EDF") },
    { file: "a/night.edf", status: "done", folder: "night", totalsleepmin: "1.5" },
    { file: "b/deep/NIGHT.EDF", status: "done", folder: "NIGHT-2", totalsleepmin: "", scoringfile: "" },
  ]);
  expect(readFileSync(join(home, "cohort/out/summary.csv"), "utf8")).toContain("\n'=bad.edf,");
  expect(["night", "NIGHT-2"].map((name) => resultIn(`cohort/out/${name}`).recording.durationSeconds)).toEqual([
    120, 180,
  ]);

  const writtenAt = (): number => statSync(join(home, "cohort/out/night/result.json")).mtimeMs;
  const before = writtenAt();
  expect((await run()).stdout).toContain("0 done, 2 skipped, 1 failed");
  expect([writtenAt(), await summaryIn("cohort/out")]).toEqual([before, rows]);

  rmSync(join(home, "cohort/=bad.edf"));
  put("cohort/a/night.txt", "W\nW\nN2\nN2\n");
  expect(await run()).toMatchObject({ code: 0, stdout: expect.stringContaining("1 done, 1 skipped, 0 failed") });
  expect(await summaryIn("cohort/out")).toMatchObject([{ totalsleepmin: "1" }, { folder: "NIGHT-2" }]);

  rmSync(join(home, "cohort/out/NIGHT-2/report.html"));
  const repaired = await run("--json");
  expect(repaired.stderr).toContain("1 done, 1 skipped");
  expect(
    repaired.stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).recording.durationSeconds),
  ).toEqual([120, 180]);
  expect((await run("--force")).stdout).toContain("2 done");
  expect((await run("--to", "60")).stdout).toContain("2 done");
});

it("keeps namesakes apart across runs, and analyses a named file every time", async () => {
  await analyze("cohort/a/night.edf", "--out", "one");
  await analyze("cohort/b/deep/NIGHT.EDF", "--out", "one");
  const again = await analyze("cohort/a/night.edf", "--out", "one");
  expect(again.stdout).toContain("Written to one/night\n");
  expect((await summaryIn("one")).map(({ folder }) => folder)).toEqual(["night", "NIGHT-2"]);
});

it("takes each night's age and sex from a table", async () => {
  put("people.csv", "File;Age;Sex\r\na/night.edf;57,5;F\r\n");
  const args = ["analyze", "cohort", "--model", "untrained", "--demographics", "people.csv", "--out", "people"];
  put("cohort/a/night.edf", await study(5));
  const { stderr } = await runCli(args, { home });
  expect(resultIn("people/night").model?.demographics).toMatchObject({ age: 57.5, sex: "female" });
  expect(stderr).toContain("b/deep/NIGHT.EDF has no row in people.csv");
});

it("lists the nights of version 0.1, whose ledger is shorter, in features.csv and index.html", async () => {
  put("early/monday.edf", await study(5));
  put("late/tuesday.edf", await study(6));
  const run = (folder: string): Promise<Finished> =>
    runCli(["analyze", folder, "--model", "untrained", "--out", "both"], { home });
  await run("early");
  const ledger = join(home, "both/.sleepgate-nights");
  const laterFields = { digest: undefined, resultBytes: undefined, arrival: undefined, recordedAtMs: undefined };
  const oldLines = readdirSync(ledger).map((name) =>
    JSON.stringify({ ...JSON.parse(readFileSync(join(ledger, name), "utf8")), ...laterFields }),
  );
  rmSync(ledger, { recursive: true });
  put("both/.sleepgate-nights.jsonl", oldLines.join("\n"));

  expect((await run("late")).code).toBe(0);
  const features = await tableIn("both/features.csv");
  expect(features.map(({ id }) => id)).toEqual(["monday", "tuesday"]);
  for (const row of features) {
    const embedding = Object.keys(row).flatMap((name) => (name.startsWith("embedding") ? [Number(row[name])] : []));
    expect(embedding).toEqual(resultIn(`both/${row.id}`).nightEmbedding);
    expect(readFileSync(join(home, "both/index.html"), "utf8")).toContain(`href="./${row.id}/report.html"`);
  }
});

it("skips the nights of an old ledger, and does one again in its own folder and row", async () => {
  for (const name of ["a", "b"]) put(`older/${name}.edf`, await study(2));
  const run = (): Promise<Finished> => analyze("older", "--out", "older-out");
  await run();
  const ledger = join(home, "older-out/.sleepgate-nights");
  const entries = readdirSync(ledger).map((name) => JSON.parse(readFileSync(join(ledger, name), "utf8")));
  const oldLines = entries
    .sort((a, b) => a.arrival.position - b.arrival.position)
    .map((entry) => `\n${JSON.stringify({ ...entry, arrival: undefined, recordedAtMs: undefined })}`);
  rmSync(ledger, { recursive: true });
  put("older-out/.sleepgate-nights.jsonl", `${oldLines.join("")}\n{"version":1,"sou`);

  put("older/a.edf", await study(3));
  expect((await run()).stdout).toContain("1 done, 1 skipped");
  expect((await run()).stdout).toContain("0 done, 2 skipped");
  expect((await summaryIn("older-out")).map(({ folder }) => folder)).toEqual(["a", "b"]);
});

it.each([
  [["missing.edf"], /missing.edf: no such file/],
  [["cohort/a/night.txt"], /night.txt: /],
  [["cohort/a/night.edf", "--scoring", "cohort/b/deep/NIGHT.txt"], /NIGHT.txt: No sleep stages/],
  [["cohort", "--scoring", "cohort/a/night.txt"], /2 recordings/],
  [["cohort", "--demographics", "cohort/a/night.txt"], /night.txt: No header/],
  [["cohort", "--stage-numbers", "usual"], /not a numbering/],
])("refuses %j in one line and writes nothing", async (args, message) => {
  const { code, stderr } = await analyze(...args, "--out", "refused");
  expect([code, ...stderr.trim().split("\n")]).toEqual([2, expect.stringMatching(message)]);
  expect(existsSync(join(home, "refused"))).toBe(false);
});
