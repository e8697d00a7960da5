import { seededRandom } from "@sleepgate/edf-core";
import { expect, it } from "vitest";
import { measured, type Recipe, sine, within } from "../night.fixture.ts";
import { every } from "../signals.fixture.ts";
import { breaths } from "./breaths.fixture.ts";

const SECONDS = 3600;
const ONSETS = every(40, 30, 1600);
const isInEvent = (t: number) => t >= ONSETS[0] && t < 2800 && t % 40 < 24;

/** Breaths whose pace never settles during the events, and whose middle jumps with each. */
function restless(kind: "airflow" | "effort", left: number, gainAt: (t: number) => number): Recipe {
  const random = seededRandom(4);
  const paces = Array.from({ length: SECONDS }, () => 0.12 + 0.3 * random.uniform());
  let turns = 0;
  function wave(t: number): number {
    turns += (within(t, 1600, 1200) ? paces[Math.floor(t / 3)] : 0.25) / 25;
    return gainAt(t) * (isInEvent(t) ? 0.8 + left * sine(1, turns) : sine(1, turns));
  }
  return { kind, rateHz: 25, wave };
}

const spo2: Recipe = {
  kind: "spo2",
  rateHz: 1,
  wave: (t) => (isInEvent(t - 20) ? 96 - Math.floor(((t - 20) % 40) / 4) : 96),
};
const belt = () => restless("effort", 0.5, () => 1);

it.each([
  ["a fifth", 0.2, SECONDS],
  ["a thirtieth", 0.03, SECONDS],
  ["a fifth, and the night ends in them", 0.2, 2800],
])("events back to back are kept after the sensor has shrunk to %s", async (_, gain, seconds) => {
  const flow = restless("airflow", 0.3, (t) => (t < 1400 ? 1 : gain));
  const { breathing } = await measured(seconds, [flow, belt(), spo2]);
  expect(breathing?.events.length).toBeGreaterThanOrEqual(ONSETS.length - 1);
  expect(breathing?.events.length).toBeLessThanOrEqual(ONSETS.length);
  // A fall of over 90% is a pause until it outlasts the longest event.
  expect(breathing?.invalidMinutes).toBeLessThan(gain < 0.1 ? 3.2 : 1);
});

it("the oximeter alone can bear them out", async () => {
  const { breathing } = await measured(2800, [restless("airflow", 0.3, (t) => (t < 1400 ? 1 : 0.2)), spo2]);
  expect(breathing?.invalidMinutes).toBeLessThan(1);
});

it("with no other signal they are kept by their size, and the range holds them", async () => {
  const { breathing } = await measured(SECONDS, [restless("airflow", 0.3, (t) => (t < 1500 ? 1 : 0.2))]);
  expect(breathing?.invalidMinutes).toBe(0);
  expect(Math.abs(breathing.eventsPerHourRange[1] - ONSETS.length)).toBeLessThanOrEqual(1);
});

it.each([1, 2, 3])("a sensor that came off and drifts is still lost while the others swing, seed %d", async (seed) => {
  const random = seededRandom(seed);
  let level = 0;
  function wave(t: number): number {
    level = 0.998 * level + 0.01 * random.noise();
    return t < 1400 ? sine(0.25, t) : level;
  }
  const { breathing } = await measured(SECONDS, [{ kind: "airflow", rateHz: 25, wave }, belt(), spo2]);
  expect(breathing?.invalidMinutes).toBeGreaterThan(34);
});

it("with no oximeter, the range adds only falls to half of the usual breath", async () => {
  const { breathing } = await measured(SECONDS, [
    breaths("airflow", [
      [600, 20, 0],
      [1200, 20, 0.4],
      [1800, 20, 0.6],
    ]),
  ]);
  expect(breathing?.eventsPerHourRange).toEqual([1, 2]);
});
