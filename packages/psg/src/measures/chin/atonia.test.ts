import { expect, it } from "vitest";
import { measured, type Recipe, scoringOf } from "../night.fixture.ts";
import { emg } from "../signals.fixture.ts";

const atoniaOf = async (recipes: Recipe[], stages = "N2*10 REM*10") =>
  (await measured(600, recipes, { scoring: scoringOf(stages) })).remAtonia;

it.each([0.5, 3])("is the share of REM in which the chin is still, over noise of %d µV", async (noise) => {
  expect(await atoniaOf([emg("Chin", (t) => (t < 300 ? 10 : noise))])).toEqual({
    channel: "Chin",
    minutes: 5,
    index: 1,
  });
  expect((await atoniaOf([emg("Chin", (t) => (t % 10 < 3 ? 15 : noise))])).index).toBeCloseTo(0.7, 1);
});

it("takes a chin by name before a plain EMG, and never a leg", async () => {
  expect((await atoniaOf([emg("EMG", () => 1), emg("Chin", () => 1)])).channel).toBe("Chin");
  expect(await atoniaOf([emg("Leg", () => 1)])).toBeNull();
});

it("is not given without REM, nor for an electrode that is off in it", async () => {
  expect(await atoniaOf([emg("Chin", () => 1)], "N2*20")).toBeNull();
  expect(await atoniaOf([emg("Chin", (t) => (t < 290 ? 5 : 0))])).toBeNull();
});
