// WFDB, BrainVision and GDF through the commands.
import { existsSync, mkdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeEdf, openEdf, scaleOf, synthesizeStudy } from "@sleepgate/edf-core";
import { analyzeFile, analyzeFolder, scanFolder, viewFile } from "@sleepgate/library";
import { beforeAll, expect, it } from "vitest";
import {
  type Files,
  writeBrainVision,
  writeGdf,
  writeWfdb,
  writeWfdbAnnotations,
} from "../../packages/formats/src/writers.fixture.ts";
import { runCli } from "../support/cli.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();
const at = (path: string): string => join(home, path);

function put(folder: string, files: Files): void {
  mkdirSync(at(folder), { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(at(folder), name), content);
}

beforeAll(async () => {
  const bytes = await encodeEdf(synthesizeStudy({ minutes: 6, seed: 7 }));
  put(".", { "night.edf": bytes });
  const signals = (await (await openEdf(bytes)).readDigital()).map(
    ({ signal: { label, unit, rateHz, calibration }, samples }) => ({
      label,
      unit,
      samples,
      perFrame: rateHz,
      ...scaleOf(calibration),
    }),
  );
  const ecg = signals.filter(({ label }) => label === "ECG");
  put("study", {
    ...writeWfdb("a", signals, { rateHz: 1 }),
    "a.arousal": writeWfdbAnnotations([
      [30, "W"],
      [120, "N2"],
      [130, "(resp_hypopnea"],
      [150, "resp_hypopnea)"],
    ]),
    ...writeBrainVision(
      "b",
      ecg.map((signal) => ({ ...signal, perFrame: 1 })),
      { rateHz: ecg[0].perFrame },
    ),
    ...writeGdf("c", signals),
    ...writeWfdb("d", ecg, { rateHz: 1 }),
    "d.apn": writeWfdbAnnotations([0, 1, 2, 3].map((minute) => [60 * minute, "", 8])),
  });
});

it("finds each night with its data, markers and scoring, and gives the figures of the EDF", async () => {
  const { nights, unused } = await scanFolder(at("study"));
  expect(nights.map(({ id, scorings }) => [id, scorings.length])).toEqual([
    ["a", 1],
    ["b", 0],
    ["c", 0],
    ["d", 0],
  ]);
  expect(unused).toEqual([{ file: at("study/d.apn"), reason: expect.stringContaining("whole minutes") }]);

  const run = () => Array.fromAsync(analyzeFolder(at("study"), { model: "none", out: at("results") }));
  const [wfdb, brainVision, gdf, byMinutes] = (await run()).map(({ result }) => result);
  const edf = await analyzeFile(at("night.edf"), { model: "none" });
  expect([gdf?.breathing, gdf?.oximetry, gdf?.spectra]).toEqual([edf.breathing, edf.oximetry, edf.spectra]);
  expect([brainVision?.heart?.meanRate, byMinutes?.heart?.meanRate]).toEqual([
    edf.heart?.meanRate,
    edf.heart?.meanRate,
  ]);
  expect([wfdb?.sleep?.totalSleepMinutes, wfdb?.scoredEvents?.eventsPerHour, byMinutes?.scoredEvents]).toEqual([
    4,
    15,
    null,
  ]);

  utimesSync(at("study/b.eeg"), 1, 1);
  expect((await run()).map(({ status }) => status)).toEqual(["skipped", "done", "skipped", "skipped"]);
});

it("shows such a night in the viewer", async () => {
  await using viewer = await viewFile(at("study/b.vhdr"), { model: "none", port: 0 });
  expect(await (await fetch(`${viewer.url}night.json`)).json()).toMatchObject({
    name: "b.vhdr",
    result: { channels: [{ label: "ECG" }] },
  });
});

it("converts to EDF+ and BDF+, and never over the recording's own files", async () => {
  for (const [out, format] of [
    ["a.edf", "EDF+C"],
    ["a.bdf", "BDF+C"],
  ]) {
    expect((await runCli(["edf", "convert", "study/a.hea", "--out", out], { home })).code).toBe(0);
    expect((await openEdf(readFileSync(at(out)))).header).toMatchObject({ format, signals: { length: 12 } });
  }
  const over = await runCli(["edf", "anonymize", "study/b.vhdr", "--out", "study/b.eeg"], { home });
  expect(over).toMatchObject({ code: 2, stderr: expect.stringContaining("Give --out another name") });
});

it.each([
  ["lone/a.hea", /a.hea: The header names "a.dat", which is missing/],
  ["study/b.eeg", /give the .hea or .vhdr file/],
])("refuses %s, and writes nothing", async (path, message) => {
  put("lone", { "a.hea": readFileSync(at("study/a.hea")) });
  const { code, stderr } = await runCli(["analyze", path, "--model", "none", "--out", "refused"], { home });
  expect([code, stderr, existsSync(at("refused"))]).toEqual([2, expect.stringMatching(message), false]);
});
