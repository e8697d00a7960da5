import { expect, it } from "vitest";
import { falls } from "../breathing/breaths.fixture.ts";
import { measured, scoringOf, within } from "../night.fixture.ts";

/** Falls for 20 s and recovers in 10. */
function dip(t: number, onset: number, points: number): number {
  return points * Math.max(0, Math.min((t - onset) / 20, (onset + 30 - t) / 10));
}

const night = (t: number): number =>
  Math.round(96 - dip(t, 300, 2) - dip(t, 600, 3) - dip(t, 900, 4) - dip(t, 1200, 12));

it.each([
  [0.5, 1],
  [1, 1],
  [16, 1],
  [1, 0.01],
  [1, 10],
])("finds desaturations at %d Hz, scaled by %d", async (rateHz, scale) => {
  const { oximetry } = await measured(1800, [{ kind: "spo2", rateHz, wave: (t) => scale * night(t) }]);
  expect(oximetry).toMatchObject({ perHourOf: "recording", odi3: 6, odi4: 4, nadir: 84, dropouts: 0 });
  expect(oximetry?.desaturations.map(({ drop }) => drop)).toEqual([3, 4, 12]);
});

it("times what is below each level, and not what is at it", async () => {
  const levels = [96, 90, 89, 85, 84, 79, 74, 82, 90, 96];
  const { oximetry } = await measured(600, [{ kind: "spo2", rateHz: 1, wave: (t) => levels[Math.floor(t / 60)] }]);
  expect(oximetry).toMatchObject({
    minutesBelow90: 6,
    minutesBelow85: 4,
    minutesBelow80: 2,
    minutesBelow75: 1,
    mean: 86.5,
  });
});

it("leaves out dropouts and spikes, counts them, and draws them as gaps", async () => {
  const faults = [
    [100, 60, 0],
    [300, 30, -1],
    [500, 28, 127],
    [700, 2, 70],
  ];
  const wave = (t: number): number => faults.find(([onset, duration]) => within(t, onset, duration))?.[2] ?? 95;
  const { oximetry } = await measured(1200, [{ kind: "spo2", rateHz: 1, wave }]);
  expect(oximetry).toMatchObject({ odi3: 0, mean: 95, nadir: 95, dropouts: 4, dropoutMinutes: 2, hours: 0.3 });
  expect(oximetry?.series.values.slice(99, 101)).toEqual([95, null]);
});

it("does not take a gap for a dropout, nor a fall across it for a desaturation", async () => {
  const segments = [
    { onset: 0, duration: 300 },
    { onset: 330, duration: 300 },
  ];
  const { oximetry } = await measured(630, [{ kind: "spo2", rateHz: 1, wave: (t) => (t < 300 ? 97 : 91) }], {
    segments,
  });
  expect(oximetry).toMatchObject({ odi3: 0, dropouts: 0, mean: 94 });
});

it("takes a slow drift for no desaturation", async () => {
  const { oximetry } = await measured(3600, [{ kind: "spo2", rateHz: 1, wave: (t) => Math.round(98 - t / 400) }]);
  expect(oximetry?.odi3).toBe(0);
});

it("gives the area of the dips as the hypoxic burden", async () => {
  const wave = (t: number): number => 96 - dip(t % 180, 120, 6);
  const { oximetry } = await measured(3600, [{ kind: "spo2", rateHz: 1, wave }]);
  expect(oximetry?.hypoxicBurden).toBeCloseTo((20 * (6 * 30)) / 2 / 60, 0);
});

it("describes sleep alone when there are stages", async () => {
  const { oximetry } = await measured(1800, [{ kind: "spo2", rateHz: 1, wave: night }], {
    scoring: scoringOf("N2*36 W*24"),
  });
  expect(oximetry).toMatchObject({ perHourOf: "sleep", hours: 0.3, odi3: 6.67, nadir: 92 });
});

it("has no section for an oximeter that was not attached", async () => {
  const { codes } = await measured(600, [
    { kind: "spo2", rateHz: 1, wave: () => -1 },
    { kind: "pulse", rateHz: 1, wave: () => -1 },
  ]);
  expect(codes).toEqual(expect.arrayContaining(["no-oximetry", "no-heart"]));
});

it.each([3, 100])("gives no figure from %d valid seconds in a quarter of an hour", async (seconds) => {
  const { oximetry, codes } = await measured(900, [{ kind: "spo2", rateHz: 1, wave: (t) => (t < seconds ? 88 : 0) }]);
  expect(oximetry).toBeNull();
  expect(codes).toContain("no-oximetry");
});

it("compares the desaturations with the lab's", async () => {
  const events = [195, 600].map((onset) => ({ type: "desaturation" as const, onset, duration: 20 }));
  const { oximetry } = await measured(900, [falls([200, 4], [400, 4])], { scoring: scoringOf("N2*30", { events }) });
  expect(oximetry?.agreement).toMatchObject({ scoredCount: 2, foundCount: 2, matchedCount: 1 });
});
