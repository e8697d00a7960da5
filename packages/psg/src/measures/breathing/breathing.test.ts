import { severityOf } from "@sleepgate/schemas";
import { describe, expect, it } from "vitest";
import { measured, type Recipe, scoringOf } from "../night.fixture.ts";
import { breaths, type Dip, falls } from "./breaths.fixture.ts";

const typesOf = async (seconds: number, recipes: Recipe[]): Promise<string[] | undefined> =>
  (await measured(seconds, recipes)).breathing?.events.map(({ type }) => type);

describe("apneas", () => {
  const dips: Dip[] = [
    [200, 8, 0],
    [400, 11, 0],
    [600, 30, 0.08],
    [800, 30, 0.15],
  ];

  it.each([1, 4, 10, 25, 200])("need a fall of nine tenths for 10 s, at %d Hz", async (rateHz) => {
    const { breathing, codes } = await measured(1200, [breaths("airflow", dips, { rateHz })]);
    expect(breathing?.events.map(({ onset }) => Math.round(onset / 5) * 5)).toEqual([400, 600]);
    expect(breathing).toMatchObject({
      perHourOf: "recording",
      eventsPerHour: 6,
      severity: "mild",
      eventsPerHour4: null,
    });
    expect(codes).toContain("hypopneas-not-scored");
  });

  it.each([0.12, 0.2, 0.4, 0.6])("are found alike with %d breaths a second", async (breathHz) => {
    expect(
      await typesOf(900, [
        breaths(
          "airflow",
          [
            [300, 7, 0],
            [600, 20, 0.02],
          ],
          { breathHz },
        ),
      ]),
    ).toEqual(["apnea"]);
  });

  it("are typed by the belts, of which one is enough", async () => {
    const flow = breaths("airflow", [
      [200, 24, 0],
      [400, 24, 0],
      [600, 24, 0],
    ]);
    const chest = breaths("effort", [
      [200, 24, 0.02],
      [400, 24, 0.03],
      [600, 12, 0.03],
    ]);
    const abdomen = breaths("effort", [
      [200, 24, 0.5],
      [400, 24, 0.03],
      [600, 24, 0.03],
    ]);
    expect(await typesOf(900, [flow, chest, abdomen])).toEqual(["obstructive-apnea", "central-apnea", "mixed-apnea"]);
  });

  it("are not called central for want of a belt's signal", async () => {
    expect(await typesOf(1200, [breaths("airflow", [[700, 20, 0]]), breaths("effort", [[400, 600, 0]])])).toEqual([
      "apnea",
    ]);
  });

  it("are all found when they fill most of the night", async () => {
    const many = Array.from({ length: 58 }, (_, i): Dip => [120 + 60 * i, 48, 0.02]);
    const { breathing } = await measured(3660, [breaths("airflow", many)]);
    expect(breathing).toMatchObject({ counts: { apnea: 58 }, invalidMinutes: 0, severity: "severe" });
  });

  it("are still found after the sensor shifts, and a movement makes none", async () => {
    const flow = breaths(
      "airflow",
      [
        [300, 12, 15],
        [400, 12, 15],
        [1500, 20, 0.005],
        [900, 1500, 0.2],
      ],
      { noise: 0.001 },
    );
    const { breathing } = await measured(2400, [flow]);
    expect(breathing?.events.map(({ onset }) => Math.round(onset / 10) * 10)).toEqual([1500]);
  });
});

describe("a detached sensor", () => {
  it.each([0, 0.005, 0.1])("is no apnea and no recording time, with noise of %d", async (noise) => {
    const { breathing, codes } = await measured(3600, [breaths("airflow", [[600, 2400, 0]], { noise })]);
    expect(breathing?.events).toEqual([]);
    expect(breathing?.invalidMinutes).toBeCloseTo(40, 0);
    expect(breathing?.hours).toBeCloseTo(1 / 3, 1);
    expect(codes).toContain("airflow-lost");
  });

  it("is told from a long apnea by the oxygen", async () => {
    const flow = breaths("airflow", [
      [300, 90, 0],
      [800, 90, 0],
    ]);
    const { breathing } = await measured(1200, [flow, falls([880, 12])]);
    expect(breathing?.events).toMatchObject([{ type: "apnea", desaturation: 12 }]);
  });

  it("gives no section when it holds only noise", async () => {
    expect((await measured(900, [breaths("airflow", [[0, 900, 0]])])).codes).toContain("no-breathing");
  });

  it("gives way to a sensor that stayed on", async () => {
    const thermal = { ...breaths("airflow", [[200, 1000, 0]]), label: "Thermistor" };
    const pressure = { ...breaths("airflow", [[600, 20, 0]]), label: "Cannula" };
    expect((await measured(1200, [thermal, pressure])).breathing).toMatchObject({
      channels: { apnea: "Cannula" },
      counts: { apnea: 1 },
    });
  });

  it("is no apnea at a gap or at the end either", async () => {
    const segments = [
      { onset: 0, duration: 400 },
      { onset: 430, duration: 470 },
    ];
    const { breathing } = await measured(
      900,
      [
        breaths("airflow", [
          [380, 20, 0],
          [600, 20, 0],
          [870, 30, 0],
        ]),
      ],
      { segments },
    );
    expect(breathing?.events.map(({ onset }) => Math.round(onset / 5) * 5)).toEqual([600]);
  });
});

it("scores a hypopnea for a fall of 30% with a desaturation of 3, or of 4 in the second index", async () => {
  const flow = breaths("airflow", [
    [200, 20, 0.6],
    [400, 20, 0.6],
    [600, 20, 0.6],
    [800, 20, 0.8],
    [1000, 6, 0.5],
  ]);
  const { breathing, codes } = await measured(1200, [flow, falls([230, 3], [430, 4], [630, 2], [830, 5], [1020, 5])]);
  expect(breathing?.events).toMatchObject([
    { type: "hypopnea", desaturation: 3 },
    { type: "hypopnea", desaturation: 4 },
  ]);
  expect(breathing).toMatchObject({ eventsPerHour: 6, eventsPerHour4: 3, apneasPerHour: 0 });
  expect(codes).toContain("arousals-not-scored");
});

it("finds hypopneas that last longer than the breathing between them", async () => {
  const onsets = Array.from({ length: 20 }, (_, i) => 120 + 60 * i);
  const flow = breaths(
    "airflow",
    onsets.map((onset) => [onset, 40, 0.6]),
  );
  const { breathing } = await measured(1400, [
    flow,
    falls(...onsets.map((onset): [number, number] => [onset + 50, 4])),
  ]);
  expect(breathing?.counts.hypopnea).toBe(20);
});

it("counts per hour of sleep, in REM and NREM, and leaves out what happens awake", async () => {
  const flow = breaths(
    "airflow",
    [300, 900, 2000, 2200].map((onset) => [onset, 20, 0]),
  );
  const { breathing } = await measured(2400, [flow], { scoring: scoringOf("W*20 N2*40 REM*20") });
  expect(breathing).toMatchObject({ perHourOf: "sleep", eventsPerHour: 6, nremEventsPerHour: 3, remEventsPerHour: 12 });
  expect(breathing?.events.map(({ counted }) => counted)).toEqual([false, true, true, true]);
});

it("grades severity at 5, 15 and 30", () => {
  expect([4.99, 5, 14.99, 15, 29.99, 30].map((index) => severityOf(index)).join()).toBe(
    "normal,mild,mild,moderate,moderate,severe",
  );
});
