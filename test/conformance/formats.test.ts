// Real WFDB, BrainVision and GDF files beside other readers, and a real study written in each format.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openRecordings } from "@sleepgate/analysis/files";
import { createDraft, draftOf, encodeEdf, openEdf, scaleOf } from "@sleepgate/edf-core";
import { describeScoring } from "@sleepgate/library";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { type Files, writeBrainVision, writeGdf, writeWfdb } from "../../packages/formats/src/writers.fixture.ts";
import { timeProcess } from "../bench/process.ts";
import { ROOT, runCli } from "../support/cli.ts";
import { conformancePath } from "../support/conformance.ts";
import { scratchFolder } from "../support/scratch.ts";

const home = scratchFolder();
const expected = JSON.parse(readFileSync(conformancePath("formats/expected.json"), "utf8"));

/** MNE is Debian's, and wfdb is conda-forge's. */
function peerReading(path: string) {
  const python = /\.(hea|arousal)$/.test(path) ? (process.env.SLEEPGATE_TOOLS_PYTHON ?? "python") : "/usr/bin/python3";
  const out = join(home, "samples.bin");
  const { counts, onsets } = JSON.parse(
    execFileSync(python, [join(import.meta.dirname, "formats.py"), path, out], { encoding: "utf8" }),
  );
  return { counts, onsets, samples: new Float64Array(new Uint8Array(readFileSync(out)).buffer) };
}

async function opened(path: string) {
  const recording = await openRecordings([path]);
  onTestFinished(recording.close);
  return recording;
}

function deviationOf(samples: Float64Array): number {
  const mean = samples.reduce((sum, value) => sum + value) / samples.length;
  return Math.sqrt(samples.reduce((sum, value) => sum + (value - mean) ** 2, 0) / samples.length);
}

describe.each(Object.entries(expected))("%s", (name, { signalCount, first }) => {
  const path = conformancePath(`formats/${name}`);

  test("has the signals that are expected, also once it is converted", async () => {
    const out = join(home, "converted.bdf");
    const { signals } = JSON.parse((await runCli(["edf", "info", path, "--json"], { home })).stdout);
    expect((await runCli(["edf", "convert", path, "--out", out], { home })).code).toBe(0);
    const traces = await (await openEdf(readFileSync(out))).read({ bits: 64 });
    expect([signals.length, traces.length]).toEqual([signalCount, signalCount]);
    for (const [at, { label, unit, hz, samples, sd }] of first.entries()) {
      expect(signals[at]).toMatchObject({ label, rate: hz, sampleCount: samples, ...(unit && { unit }) });
      expect(Math.abs(deviationOf(traces[at].samples.subarray(0, samples)) / sd - 1)).toBeLessThan(0.001);
    }
  });

  test("has every sample that the other reader finds, to a quarter of a step", async () => {
    const peer = peerReading(path);
    const { edf, converted } = await opened(path);
    expect(converted?.sampleCounts).toEqual(peer.counts);
    let at = 0;
    for (const { signal, samples } of await edf.read({ bits: 64 })) {
      const theirs = peer.samples.subarray(at, at + peer.counts[signal.index]);
      at += theirs.length;
      // MNE gives SI units, where it knows the unit.
      const factor = name.startsWith("wfdb") || deviationOf(theirs) > 1e-3 * deviationOf(samples) ? 1 : 1e6;
      const worst = theirs.reduce((most, value, i) => Math.max(most, Math.abs((factor * value || 0) - samples[i])), 0);
      // Floats are rounded to steps of their own, by up to half of one.
      const steps = edf.header.sampleBytes === 3 ? 0.51 : 0.25;
      expect(worst, signal.label).toBeLessThanOrEqual(steps * Math.abs(scaleOf(signal.calibration).gain));
    }
    const { annotations } = await edf.timeline();
    expect(annotations.map(({ onset }) => onset)).toEqual(peer.onsets.map((onset) => expect.closeTo(onset, 5)));
  });
});

test("tr03-0005.arousal gives its stages and events", async () => {
  const path = conformancePath("formats/wfdb/tr03-0005.arousal");
  const { events, scoring, warnings } = await describeScoring(path);
  const counts = Object.entries(Object.groupBy(events, ({ type }) => type)).map(([type, { length }]) => [type, length]);
  expect(Object.fromEntries(counts)).toEqual({ rera: 27, "central-apnea": 20, hypopnea: 14, "obstructive-apnea": 9 });
  expect(events.map(({ onset }) => onset)).toEqual(peerReading(path).onsets.map((onset) => expect.closeTo(onset, 5)));
  expect(events.every(({ duration }) => duration > 3)).toBe(true);
  expect(new Set(scoring.stages.map(({ stage }) => stage))).toEqual(new Set(["W", "N1", "N2", "N3", "REM"]));
  expect(warnings).toEqual([]);
});

test("BioSig's GDF of a scored EDF+ gives the same stages and events", async () => {
  const edf = conformancePath("corpus/StagPoint*/annotations_and_signals2.edf");
  const gdf = join(home, "biosig.gdf");
  execFileSync("save2gdf", ["-f=GDF", edf, gdf], { stdio: "ignore" });
  const results = await Promise.all(
    [edf, gdf].map((path) => runCli(["analyze", path, "--model", "none", "--json"], { home })),
  );
  const [original, converted] = results.map(({ stdout }) => JSON.parse(stdout));
  expect(original.scoredEvents.events.length).toBeGreaterThan(7);
  expect([converted.sleep, converted.scoredEvents.eventsPerHour]).toEqual([
    original.sleep,
    original.scoredEvents.eventsPerHour,
  ]);
});

describe("the Somnoscreen study", () => {
  const bundle = join(home, "bundle");
  const roles = join(home, "roles.json");
  const studies: Record<string, [reference: string, path: string]> = {};

  function save(folder: string, files: Files): string {
    mkdirSync(join(home, folder));
    for (const [name, content] of Object.entries(files)) writeFileSync(join(home, folder, name), content);
    return join(home, folder, Object.keys(files)[0]);
  }

  async function analysed(path: string, more: string[] = []) {
    const args = ["analyze", path, "--model", bundle, "--age", "57", "--sex", "female", "--json", ...more];
    const { stdout, peakMiB } = await timeProcess([process.execPath, join(ROOT, "bin/sleepgate.js"), ...args], {
      ...process.env,
      SLEEPGATE_HOME: home,
    });
    return { result: JSON.parse(stdout), peakMiB };
  }

  beforeAll(async () => {
    await runCli(["model", "import", conformancePath("sleepfm"), "--out", bundle], { home });
    writeFileSync(roles, JSON.stringify({ "Resp nasal": "nasal-pressure" }));
    const path = conformancePath("corpus/StagPoint*/Female57yrs*APSG.edf");
    const edf = await openEdf(readFileSync(path));
    const signals = (await edf.readDigital()).map(
      ({ signal: { label, transducer, unit, rateHz, calibration }, samples }) => ({
        label,
        transducer,
        unit,
        samples,
        perFrame: rateHz,
        ...scaleOf(calibration),
        rails: [calibration?.digitalMin, calibration?.digitalMax],
      }),
    );
    studies.WFDB = [path, save("wfdb", writeWfdb("night", signals, { rateHz: 1 }))];
    studies.GDF = [path, save("gdf", writeGdf("night", signals))];

    // BrainVision has one rate and no offset. So the slower signals repeat their samples, there and in an EDF to compare.
    const rateHz = Math.max(...signals.map(({ perFrame }) => perFrame));
    const even = signals.map(({ samples, perFrame }) =>
      Int16Array.from(
        { length: (samples.length * rateHz) / perFrame },
        (_, i) => samples[Math.floor((i * perFrame) / rateHz)],
      ),
    );
    const evenSignals = (await draftOf(edf)).signals.map((signal, at) => ({
      ...signal,
      rateHz,
      sampleCount: even[at].length,
      digital: (start, end) => even[at].subarray(start, end),
    }));
    const floats = signals.map(({ label, unit, gain, offset }, at) => ({
      label,
      unit: unit || "-",
      samples: Float32Array.from(even[at], (value) => value * gain + offset),
    }));
    studies.BrainVision = [
      save("even", { "night.edf": await encodeEdf(createDraft({ signals: evenSignals })) }),
      save("brainvision", writeBrainVision("night", floats, { rateHz, type: "IEEE_FLOAT_32" })),
    ];
  });

  test.each(["WFDB", "BrainVision", "GDF"])(
    "as %s gives the measures and scores of its EDF, in little more memory",
    async (format) => {
      const reference = await analysed(studies[format][0]);
      // Only the transducer says that "Resp nasal" is a cannula, and of these formats GDF alone has that field.
      const { result, peakMiB } = await analysed(studies[format][1], format === "GDF" ? [] : ["--roles", roles]);
      const worst = Math.max(
        ...result.conditions.map(({ logHazard }, at) =>
          Math.abs(logHazard - reference.result.conditions[at].logHazard),
        ),
      );
      console.log(
        `${format}: log-hazards within ${worst.toExponential(1)}, ${Math.round(peakMiB)} MiB against ${Math.round(reference.peakMiB)}`,
      );
      expect(worst).toBeLessThan(0.003);
      expect(peakMiB / reference.peakMiB).toBeLessThan(1.3);
      for (const section of [
        "sleep",
        "breathing",
        "oximetry",
        "heart",
        "spectra",
        "arousals",
        "legMovements",
        "spindles",
      ]) {
        expect(result[section], section).toEqual(reference.result[section]);
      }
    },
  );
});
