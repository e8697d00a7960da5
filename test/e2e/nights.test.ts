// A whole study through the command and the library: scan, the table of nights, and nights in several files.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Draft, draftOf, encodeEdf, keepSignals, openEdf, slice, synthesizeStudy } from "@sleepgate/edf-core";
import { analyzeFile, analyzeFolder, scanFolder, viewFile } from "@sleepgate/library";
import Papa from "papaparse";
import { beforeAll, expect, it } from "vitest";
import { runCli } from "../support/cli.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();
const at = (path: string): string => join(home, path);
const cli = (...args: string[]) => runCli(args, { home });
const csvIn = (path: string) => Papa.parse(readFileSync(at(path), "utf8"), { header: true, skipEmptyLines: true }).data;
const foldersIn = (out: string) => readdirSync(at(out)).filter((name) => existsSync(at(`${out}/${name}/result.json`)));
const figuresOf = ({ sleep, breathing, oximetry, heart, spectra, scoredEvents }) => ({
  sleep,
  breathing,
  oximetry,
  heart,
  spectra,
  scoredEvents,
});
const PARTS = [1, 2, 3].map((part) => `study/ann/sub-01_part${part}.edf`);

function put(path: string, content: string | Uint8Array): string {
  mkdirSync(dirname(at(path)), { recursive: true });
  writeFileSync(at(path), content);
  return at(path);
}

async function run(paths: string | string[], out: string, options = {}) {
  const nights = await Array.fromAsync(
    analyzeFolder([paths].flat().map(at), { model: "none", out: at(out), ...options }),
  );
  return nights.map(({ id, status, error }) => `${id} ${error?.message ?? status}`);
}

let whole: Draft;

beforeAll(async () => {
  const made = {
    ...synthesizeStudy({ minutes: 12, seed: 7, scored: true }),
    start: { date: "2024-03-01", seconds: 86_100 },
  };
  put("whole.edf", await encodeEdf(made));
  whole = await draftOf(await openEdf(readFileSync(at("whole.edf"))));
  for (const [index, path] of PARTS.entries())
    put(
      path,
      await encodeEdf({
        ...slice(whole, 240 * index, 240 * (index + 1)),
        annotations: index === 0 ? whole.annotations : [],
      }),
    );
  put("study/bo/sub-02-nsrr.edf", await encodeEdf(synthesizeStudy({ minutes: 2 })));
  put("study/bo/sub-02_1.txt", "W\nN2\nN2\nN2\n");
  put("study/bo/sub-02_2.txt", "W\nW\nN2\nN2\n");
  put("study/bo/letter.txt", "Dear colleague");
  put("people.csv", "record_id,subject_id,age,sex\n1,sub-02,89+,male\n2,sub-01,30,female\n");
});

it("shows how it put a study together, and writes a table that gives the same results", async () => {
  const { code, stdout, stderr } = await cli(
    "scan",
    "study",
    "--demographics",
    "people.csv",
    "--out",
    "lists/nights.csv",
  );
  expect(code, stderr).toBe(0);
  expect(stdout).toMatch(
    /joined, because .*neither a recording nor a scoring.\n {2}study\/bo\/letter.txt.*"subject_id" names 2 of 2/s,
  );
  expect(stderr).toMatch(/more than one scorer.*"89\+" was taken as 89/s);
  expect(readFileSync(at("lists/nights.csv"), "utf8").split("\n")).toEqual([
    "id,recording,scoring,person,age,sex,from,to",
    `sub-01,${PARTS.map((path) => `../${path}`).join("; ")},,sub-01,30,female,,`,
    "sub-02-nsrr,../study/bo/sub-02-nsrr.edf,../study/bo/sub-02_1.txt,sub-02,89,male,,",
    "",
  ]);
  const scanned = JSON.parse((await cli("scan", "study", "--json")).stdout);
  expect(scanned).toMatchObject({
    nights: [{ recordings: PARTS }, { scorings: ["study/bo/sub-02_1.txt"] }],
    unused: { length: 2 },
  });

  const flags = ["--model", "none", "--out", "same"];
  const byFolder = await cli("analyze", "study", "--demographics", "people.csv", ...flags);
  expect([byFolder.code, byFolder.stderr]).toEqual([0, expect.stringContaining("2 files unused")]);
  expect((await cli("analyze", "lists/nights.csv", ...flags)).stdout).toContain("0 done, 2 skipped");
  expect(foldersIn("same")).toEqual(["sub-01", "sub-02-nsrr"]);
  // No model ran, so only the table knows the age and the sex.
  for (const table of ["summary.csv", "features.csv"])
    expect(readFileSync(at(`same/${table}`), "utf8")).toMatch(/,30,female,.*\n.*,89,male,/);
});

it("gives a night in parts the figures that it has in one file, and writes that file", async () => {
  const options = { model: "untrained" };
  const one = await analyzeFile(at("whole.edf"), options);
  const joined = await analyzeFile(PARTS.toReversed().map(at), options);
  expect(one.breathing?.events.length).toBeGreaterThan(0);
  expect([figuresOf(joined), joined.conditions]).toEqual([figuresOf(one), one.conditions]);

  expect((await cli("edf", "join", ...PARTS, "--out", "joined.edf")).code).toBe(0);
  expect((await analyzeFile(at("joined.edf"), { model: "none" })).recording).toEqual(joined.recording);
  const twice = await cli("edf", "join", PARTS[0], "whole.edf", "--out", "twice.edf");
  expect([twice.code, twice.stderr, existsSync(at("twice.edf"))]).toEqual([
    2,
    expect.stringContaining("overlap"),
    false,
  ]);
});

it("joins a device's files side by side, and moves its flags to where the events begin", async () => {
  const signalsOf = (pattern: RegExp) =>
    whole.signals.filter(({ label }) => pattern.test(label)).map(({ label }) => label);
  const of = (pattern: RegExp) => encodeEdf({ ...keepSignals(whole, signalsOf(pattern)), annotations: [] });
  const apneas = whole.annotations.filter(({ text }) => /pnea/i.test(text));
  const flags = apneas.map((apnea) => ({ ...apnea, onset: apnea.onset + (apnea.duration ?? 0) }));
  const paths = [
    put("card/DATALOG/20240301/20240301_235500_BRP.edf", await of(/flow|nasal|pres/i)),
    put("card/DATALOG/20240301/20240301_235500_SA2.edf", await of(/spo2/i)),
    put(
      "card/DATALOG/20240301/20240301_235500_EVE.edf",
      await encodeEdf({ ...whole, signals: [], annotations: flags }),
    ),
  ];
  const [{ id, result }] = await Array.fromAsync(analyzeFolder(at("card"), { model: "none" }));
  expect([id, result?.oximetry]).toEqual(["20240301", expect.anything()]);
  expect(result?.scoredEvents?.events.map(({ onset }) => onset)).toEqual(
    apneas.map(({ onset }) => expect.closeTo(onset, 3)),
  );
  await cli("edf", "join", ...paths, "--out", "card.edf");
  expect(figuresOf(await analyzeFile(at("card.edf"), { model: "none" }))).toEqual(figuresOf(result));
});

it("takes a typed table at its word, and passes its other columns through", async () => {
  const table = (site: string) =>
    put(
      "typed.csv",
      `Id;Recording;From;To;Site;ahi\r\nbefore;whole.edf;;300;${site};-1.5\r\nafter;whole.edf;300;;=B;\r\n;study\\bo\\sub-02-nsrr.edf;;;;\r\ngone;gone.edf;;;;\r\n`,
    );
  table("A");
  expect(await run("typed.csv", "typed")).toEqual([
    "before done",
    "after done",
    "sub-02-nsrr done",
    expect.stringMatching(/^gone .*no such file/),
  ]);
  table("C");
  expect((await run("typed.csv", "typed")).slice(0, 2)).toEqual(["before skipped", "after skipped"]);
  const expected = [{ Site: "C", table_ahi: "-1.5" }, { Site: "'=B" }, { total_sleep_min: "" }];
  expect(csvIn("typed/summary.csv").slice(0, 3)).toMatchObject(expected);
  expect(csvIn("typed/features.csv")).toMatchObject(expected);
  const spanOf = (id: string) => JSON.parse(readFileSync(at(`typed/${id}/result.json`), "utf8")).recording.analysed;
  expect([spanOf("before"), spanOf("after")]).toEqual([
    { onset: 0, duration: 300 },
    { onset: 300, duration: 420 },
  ]);
});

it("moves the folder of a night whose id changed, and never gives it to another recording", async () => {
  put("ids.csv", "id,recording\nfirst,study/bo/sub-02-nsrr.edf\n");
  await run("ids.csv", "ids");
  put("ids.csv", "id,recording\nsecond,study/bo/sub-02-nsrr.edf\n");
  expect([await run("ids.csv", "ids"), foldersIn("ids")]).toEqual([["second skipped"], ["second"]]);
  put("ids.csv", "id,recording\nsecond,whole.edf\n");
  expect(await run("ids.csv", "ids")).toEqual([expect.stringContaining("holds the result of another recording")]);
  expect(JSON.parse(readFileSync(at("ids/second/result.json"), "utf8")).recording.durationSeconds).toBe(120);
});

it("counts a night once that was analysed in parts before", async () => {
  for (const path of PARTS) await run(path, "earlier");
  const warnings: string[] = [];
  await run("study/ann", "earlier", { onWarning: (message) => warnings.push(message) });
  expect(csvIn("earlier/summary.csv")).toMatchObject([
    { folder: "sub-01_part1", recording_hours: "0.2", joined_files: "3" },
  ]);
  expect(warnings).toEqual([2, 3].map((part) => expect.stringContaining(`sub-01_part${part} holds an earlier result`)));
});

it("serves a night in parts to the viewer as one recording, from a folder or from its files", async () => {
  const result = await analyzeFile(PARTS.map(at), { model: "none" });
  await expect(viewFile(at("study"), { result })).rejects.toThrow(/has 2 nights.*--night "sub-01"/);
  for (const [paths, night] of [[PARTS.map(at)], [at("study"), "sub-01"]]) {
    await using viewer = await viewFile(paths, { result, night, port: 0 });
    expect(await (await fetch(`${viewer.url}night.json`)).json()).toMatchObject({ name: "sub-01", result });
  }
});

it("stops at two id columns that disagree, and does not write over what it read", async () => {
  const demographics = put("numbers.csv", "record_id,subject_id,age\n1,2,80\n2,1,30\n");
  await expect(scanFolder(at("study"), { demographics })).rejects.toThrow(
    /numbers.csv: .*"record_id" and "subject_id"/,
  );
  const { stdout } = await cli("scan", "study", "--demographics", demographics, "--id-column", "subject_id", "--json");
  expect(JSON.parse(stdout).nights.map(({ age }) => age)).toEqual([30, 80]);
  const options = { demographics: at("people.csv"), out: at("people.csv") };
  await expect(scanFolder(at("study"), options)).rejects.toThrow("one of the files that were read");
});

it("says in a scan which of a table's files are not there", async () => {
  const { warnings } = await scanFolder(put("typos.csv", "recording,scoring\nwhole.edf,\nwhole.edf,gone.xml\n"));
  expect(warnings).toEqual([expect.stringMatching(/Line 3 names .*gone\.xml, which is not there/)]);
});
