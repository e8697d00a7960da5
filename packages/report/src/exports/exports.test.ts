import { openEdf } from "@sleepgate/edf-core";
import { measureNight, runsOfEpochs } from "@sleepgate/psg";
import type { Result, Scoring } from "@sleepgate/schemas";
import { readScoring } from "@sleepgate/scoring";
import { toCsv } from "@sleepgate/tables/write";
import h5wasm, { type Dataset } from "h5wasm";
import { expect, it } from "vitest";
import { wholeNight } from "../html/whole-night.fixture.ts";
import { embeddingsHdf5 } from "./hdf5.ts";
import { exportFiles } from "./index.ts";

const analysed = { onset: 0, duration: 150 };
const scoring: Scoring = {
  version: 1,
  stages: runsOfEpochs(["W", "N2", "N2", null, "REM"]),
  events: [{ type: "hypopnea", onset: 40.5, duration: 12 }],
  lightsOff: 10,
  lightsOn: null,
};

function resultWith(parts: Partial<Result>, night: { scoring?: Scoring } = { scoring }): Result {
  return {
    schemaVersion: 1,
    recording: {
      format: "EDF",
      durationSeconds: 150,
      sha256: "",
      startTime: "22:30:05",
      segments: [analysed],
      analysed,
    },
    ...{ model: null, staging: null, conditions: null, nightEmbedding: null, channels: [], warnings: [], timings: {} },
    ...measureNight([], { analysed, segments: [analysed], ...night }).measures,
    ...parts,
  };
}

it("lets no text act as a formula, and leaves numbers alone", () => {
  const cells = ["=1+1", "+A1", "-2", "@SUM(A1)", " =1", "\tx", "a;=1", 'say "hi", x', "N2-N3", -0.5, null];
  expect(toCsv(["h"], [cells])).toBe(`h\n'=1+1,'+A1,'-2,'@SUM(A1),' =1,'\tx,a;'=1,"say ""hi"", x",N2-N3,-0.5,\n`);
  expect(toCsv(["h"], [["Köln"]])).toBe("\uFEFFh\nKöln\n");
});

it("writes an epoch a row, and events with their source", async () => {
  const files = await exportFiles(resultWith({}));
  expect(files["hypnogram.csv"]).toBe(
    "epoch,onset,duration,stage\n1,0,30,W\n2,30,30,N2\n3,60,30,N2\n4,90,30,\n5,120,30,REM\n",
  );
  expect(files["events.csv"]).toContain("\n40.5,12,hypopnea,scoring,,,,,\n");
});

it.each(["hypnogram.csv", "annotations.edf"])("reads its own %s back", async (name) => {
  const file = (await exportFiles(resultWith({})))[name];
  const read = await readScoring(typeof file === "string" ? new TextEncoder().encode(file) : file);
  expect(read.scoring.stages).toEqual(scoring.stages);
});

it("never passes untrained outputs off as stages", async () => {
  const demographics = {
    age: null,
    ageSource: "default",
    sex: null,
    sexSource: "default",
    features: [0, 0] as number[],
  } as const;
  const result = resultWith(
    {
      model: { id: "m", weights: "untrained", provider: "cpu", cohortSize: null, demographics },
      staging: { epochSeconds: 30, stages: ["N3"], probabilities: [[0, 0, 0, 1, 0]] },
      conditions: [{ index: 0, phecode: null, name: "Output 1", category: null, applies: true, logHazard: -0.25 }],
    },
    {},
  );
  const files = await exportFiles(result);
  expect(files["hypnogram.csv"]).toMatch(/stage,untrained_output,.*\n1,0,30,,N3,0,0,0,1,0\n$/);
  expect(files["conditions.csv"]).toContain("\n0,,Output 1,,true,-0.25,,,untrained\n");
  const { annotations, start } = await (await openEdf(files["annotations.edf"] as Uint8Array)).timeline();
  expect(annotations.map(({ text }) => text)).toEqual(["Recording starts"]);
  expect(start.seconds).toBe(81_005);
});

it("writes each modality's embeddings as a float32 dataset", async () => {
  const data = Float32Array.from({ length: 3 * 128 }, (_, i) => i / 7);
  const embedding = { shape: [3, 128], data };
  const [bytes] = await Promise.all([
    embeddingsHdf5({ BAS: embedding, EKG: embedding }),
    embeddingsHdf5({ EMG: embedding }),
  ]);
  (await h5wasm.ready).FS.writeFile("read.hdf5", bytes);
  const file = new h5wasm.File("read.hdf5", "r");
  expect(file.keys()).toEqual(["BAS", "EKG"]);
  const { shape, value } = file.get("EKG") as Dataset;
  expect({ shape, data: value }).toEqual(embedding);
  file.close();
});

it("writes a beat a row, and no beats.csv for a result alone", async () => {
  const beats = { times: Float64Array.of(0.5, 1.23456), normal: Uint8Array.of(1, 0) };
  expect((await exportFiles(resultWith({}), beats))["beats.csv"]).toBe("time,normal\n0.5000,1\n1.2346,0\n");
  expect(await exportFiles(resultWith({}))).not.toHaveProperty(["beats.csv"]);
});

it("lists arousals, leg movements, spindles and slow waves", async () => {
  const { arousals, legMovements } = wholeNight();
  const wave = { onset: 31.25, duration: 0.8, channel: "=C4", stage: "N2", amplitudeMicrovolts: 41.5 } as const;
  const waves = { spindles: [{ ...wave, frequencyHz: 13.1 }], slowWaves: [{ ...wave, slopeMicrovoltsPerSecond: 300 }] };
  const files = await exportFiles(resultWith({ arousals, legMovements }), undefined, waves);
  expect(files["events.csv"]).toContain(
    "\n52,6,arousal,sleepgate,,,true,breathing,\n100,2,limb-movement,sleepgate,,,true,,true\n",
  );
  expect(files["spindles.csv"]).toBe(
    "onset,duration,channel,stage,amplitude_uv,frequency_hz\n31.25,0.8,'=C4,N2,41.5,13.1\n",
  );
  expect(files["slow-waves.csv"]).toContain("slope_uv_per_s\n31.25,0.8,'=C4,N2,41.5,300\n");
  const read = await readScoring(files["annotations.edf"] as Uint8Array);
  expect(read.scoring.events.map(({ type }) => type)).toEqual(["arousal", "limb-movement"]);
});

it("numbers each epoch's cycle, and still reads the stages back with no doubt", async () => {
  const cycle = [...new Array(40).fill("N2"), ...new Array(12).fill("REM")];
  const stages = runsOfEpochs(["W", ...cycle, ...cycle, ...cycle, ...cycle, ...cycle]);
  const whole = { onset: 0, duration: 30 * 261 };
  const { measures } = measureNight([], { analysed: whole, segments: [whole], scoring: { ...scoring, stages } });
  const table = (await exportFiles(resultWith(measures)))["hypnogram.csv"] as string;
  expect(table).toMatch(/^epoch,onset,duration,stage,cycle\n1,0,30,W,\n2,30,30,N2,1\n.*,REM,5\n$/s);
  const read = await readScoring(new TextEncoder().encode(table));
  expect([read.scoring.stages, read.scoring.doubts ?? []]).toEqual([stages, []]);
});
