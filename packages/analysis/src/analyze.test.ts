import { join } from "node:path";
import {
  createSignal,
  type Draft,
  encodeEdf,
  keepSignals,
  openEdf,
  replaceSignals,
  slice,
  synthesizeStudy,
} from "@sleepgate/edf-core";
import { Result } from "@sleepgate/schemas";
import { importModel } from "@sleepgate/sleepfm/install";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/scratch.ts";
import { SMALL_ARCHITECTURE, sourceFiles, writeSourceFolder } from "../../sleepfm/src/checkpoint/checkpoint.fixture.ts";
import { untrainedWeights } from "../../sleepfm/src/checkpoint/untrained.ts";
import { type AnalyzeOptions, analyze, buildCohort, type Model, openModel } from "./index.ts";

const scratch = scratchFolder();
let model: Model;

async function open(name: string, files = sourceFiles()): Promise<Model> {
  await importModel(writeSourceFolder(join(scratch, `${name}-source`), files), join(scratch, name));
  return openModel(join(scratch, name), { threads: 1 });
}
beforeAll(async () => {
  model = await open("small");
});
afterAll(() => model.close());

const study = (minutes: number, seed = 1) => keepSignals(synthesizeStudy({ minutes, seed }), ["C4-M1", "Airflow"]);

async function resultOf(draft: Draft | Promise<Draft>, options: Partial<AnalyzeOptions> = {}) {
  const { result } = await analyze(await openEdf(await encodeEdf(await draft)), { model, ...options });
  expect(Result.safeParse(result).error).toBeUndefined();
  return {
    ...result,
    codes: result.warnings.map(({ code }) => code),
    staged: result.staging?.stages.map((stage) => (stage ? "x" : ".")).join(""),
  };
}

describe("time", () => {
  test("no chunk straddles a gap, and stages stay on the clock", async () => {
    const segments = [
      { onset: 0, duration: 420 },
      { onset: 480, duration: 240 },
      { onset: 900, duration: 300 },
    ];
    const { staged, warnings } = await resultOf({ ...study(16), segments });
    expect(staged).toBe(`${"x".repeat(10)}${".".repeat(20)}${"x".repeat(10)}`);
    expect(warnings.find(({ code }) => code === "partial-chunk").message).toContain("360 s");
  });

  test("a night longer than the heads' window is staged whole, and says what the diagnosis left out", async () => {
    expect(await resultOf(study(25))).toMatchObject({
      staged: "x".repeat(50),
      codes: expect.arrayContaining(["diagnosis-cropped"]),
    });
  });

  test("from and to give what a file cut there gives, on the uncut clock", async () => {
    const [part, cut] = [
      await resultOf(study(12), { from: "22:32", to: 420 }),
      await resultOf(slice(study(12), 120, 420)),
    ];
    expect(part).toMatchObject({
      staged: `....${"x".repeat(10)}`,
      recording: { analysed: { onset: 120, duration: 300 } },
    });
    expect(part.nightEmbedding).toEqual(cut.nightEmbedding);
  });

  test("under 5 minutes there is no model output, and a reason", async () => {
    const { staging, conditions, nightEmbedding, warnings } = await resultOf(study(4.9));
    expect([staging, conditions, nightEmbedding]).toEqual([null, null, null]);
    expect(warnings.find(({ code }) => code === "no-staging").message).toContain("5 minutes");
  });
});

describe("channels", () => {
  test("a flat one is left out, as if it had not been recorded", async () => {
    const flat = createSignal({ label: "Airflow", rateHz: 32, samples: new Float32Array(32 * 300) });
    const result = await resultOf(replaceSignals(study(5), "Airflow", () => flat));
    expect(result.channels[1]).toMatchObject({ modality: null, quality: { verdict: "flat" } });
    expect(result.codes).toEqual(expect.arrayContaining(["channel-flat", "missing-modality"]));
    expect(result.nightEmbedding).toEqual((await resultOf(keepSignals(study(5), 0))).nightEmbedding);
  });

  test("a negative gain gives the numbers of the same physical signal", async () => {
    const mirrored = replaceSignals(study(5), "C4-M1", (signal) => ({
      ...signal,
      calibration: { ...signal.calibration, physicalMin: 500, physicalMax: -500 },
      digital: async (start, end) => (await signal.digital(start, end)).map((sample) => -1 - sample),
    }));
    expect((await resultOf(mirrored)).nightEmbedding).toEqual(
      (await resultOf(study(5))).nightEmbedding.map((value) => expect.closeTo(value, 4)),
    );
  });
});

test("age and sex come from the options, else the header, else 0.5, and no identity comes with them", async () => {
  const named = { ...study(5), patient: "P123 F 10-MAR-1973 Name", start: { date: "2024-03-10", seconds: 0 } };
  const [header, options, neither] = [
    await resultOf(named),
    await resultOf(named, { sex: "male" }),
    await resultOf(study(5)),
  ];
  expect(header.model.demographics).toEqual({
    age: 51,
    ageSource: "header",
    sex: "female",
    sexSource: "header",
    features: [0.5, 0],
  });
  expect(options.model.demographics).toMatchObject({ sexSource: "options", features: [0.5, 1] });
  expect(neither).toMatchObject({
    model: { demographics: { features: [0.5, 0.5] } },
    codes: expect.arrayContaining(["default-age", "default-sex"]),
  });
  expect(
    [header, options, neither].map(({ conditions }) =>
      conditions.filter(({ applies }) => !applies).map(({ phecode }) => phecode),
    ),
  ).toEqual([["185"], ["174.11"], []]);
  expect(JSON.stringify(header)).not.toMatch(/P123|Name|1973-|2024-/);
});

test("a night staged as wake is warned of", async () => {
  const states = untrainedWeights(SMALL_ARCHITECTURE);
  states.staging.get("fc.bias").data[0] = 100;
  const awake = await open("awake", sourceFiles(SMALL_ARCHITECTURE, states));
  const result = await resultOf(study(5), { model: awake });
  await awake.close();
  expect(result).toMatchObject({
    codes: expect.arrayContaining(["mostly-wake"]),
    sleep: { source: "model", stageMinutes: { W: 5 } },
  });
});

describe("a cohort", () => {
  const members: Awaited<ReturnType<typeof resultOf>>[] = [];
  const nights = () => members.map(({ model, nightEmbedding }) => ({ modelId: model.id, embedding: nightEmbedding }));
  beforeAll(async () => {
    for (let seed = 2; seed < 22; seed++)
      members.push(await resultOf(study(5, seed), { only: "sleepfm", age: 40, sex: "male" }));
  });

  test("places each log-hazard among the cohort's, whatever the age and sex", async () => {
    const cohort = buildCohort(nights());
    const [same, other] = [
      await resultOf(study(5), { cohort, age: 40, sex: "male" }),
      await resultOf(study(5), { cohort, age: 85, sex: "female" }),
    ];
    for (const [i, { logHazard, relativeHazard, percentile }] of same.conditions.entries()) {
      const theirs = members.map(({ conditions }) => conditions[i].logHazard);
      expect(relativeHazard).toBeCloseTo(Math.exp(logHazard - theirs.reduce((sum, value) => sum + value) / 20), 4);
      expect(percentile).toBe(5 * theirs.filter((value) => value < logHazard).length);
      expect(other.conditions[i]).toMatchObject({ relativeHazard, percentile });
      expect(other.conditions[i].logHazard).not.toBe(logHazard);
    }
  });

  test("needs 20 different nights of one model, and serves only that model", async () => {
    expect(() => buildCohort([...nights().slice(1), nights()[1]])).toThrow("there are 19");
    expect(() => buildCohort([...nights(), { ...nights()[0], modelId: "other" }])).toThrow("different models");
    await expect(resultOf(study(5), { cohort: { ...buildCohort(nights()), modelId: "other" } })).rejects.toMatchObject({
      code: "wrong-cohort",
    });
  });
});

test.each<[Partial<AnalyzeOptions>, string]>([
  [{}, "child"],
  [{ age: 30 }, "adult"],
  [{ age: 30, rules: "child" }, "child"],
  [{ rules: "adult" }, "adult"],
])("a child's header, with no model and the options %j, is scored by the rules for: %s", async (options, rules) => {
  const dated = { patient: "X F 02-MAY-2019 X", recording: "Startdate 01-MAR-2024 X X X", plus: true };
  const draft = { ...study(10), ...dated, start: { date: "2024-03-01", seconds: 80_000 } };
  expect((await resultOf(draft, { model: null, ...options })).breathing?.rules).toBe(rules);
});
