import { seededRandom } from "@sleepgate/edf-core";
import { expect, it } from "vitest";
import { measured, type Recipe, scoringOf, sine, within } from "../night.fixture.ts";

const eeg = (rateHz: number, wave: Recipe["wave"], unit = "uV"): Recipe => ({ kind: "eeg", rateHz, unit, wave });

it.each([
  [64, "uV", 1],
  [100, "uV", 1],
  [200, "mV", 1e-3],
  [256, "µV", 1],
  [500, "V", 1e-6],
])("gives a sine's power in µV² at %d Hz in %s", async (rateHz, unit, scale) => {
  const wave = (t: number): number => scale * (300 + 40 * sine(2, t) + 20 * sine(10, t) + 10 * sine(27, t));
  const night = (await measured(120, [eeg(rateHz, wave, unit)])).spectra?.channels[0].night;
  expect(night?.delta).toBeCloseTo(800, -1);
  expect(night?.alpha).toBeCloseTo(200, 0);
  expect(night?.beta).toBeCloseTo(50, 0);
  expect(night?.sigma).toBeLessThan(0.1);
});

it("folds neither mains nor fast noise into the bands", async () => {
  const random = seededRandom(3);
  const wave = (t: number): number => 10 * random.noise() + 50 * sine(60, t) + 20 * sine(120, t);
  const { spectra } = await measured(900, [eeg(400, wave)]);
  expect((spectra?.channels[0].night.beta ?? 0) / ((100 * 14) / 200)).toBeCloseTo(1, 1);
});

it("splits the powers by stage, without artefacts, and draws gaps as gaps", async () => {
  const wave = (t: number): number => (t < 120 ? 20 * sine(10, t) : 80 * sine(1.5, t)) + (within(t, 160, 1) ? 3000 : 0);
  const segments = [
    { onset: 0, duration: 215 },
    { onset: 260, duration: 100 },
  ];
  const { spectra } = await measured(360, [eeg(100, wave)], { segments, scoring: scoringOf("W*4 N3*8") });
  expect(spectra?.channels[0]).toMatchObject({ epochs: 9, artefactEpochs: 1 });
  expect(Object.keys(spectra?.channels[0].stages ?? {})).toEqual(["W", "N3"]);
  expect(spectra?.channels[0].stages.W?.alpha).toBeCloseTo(200, 0);
  expect(spectra?.channels[0].stages.N3?.delta).toBeCloseTo(3200, -1);
  const { columns = [], lowestHz = 0, stepHz = 0 } = spectra?.spectrogram ?? {};
  expect(columns.flatMap((column, i) => (column ? [] : [i]))).toEqual([7, 8]);
  const first = columns[0] ?? [];
  expect(Math.abs(lowestHz + stepHz * first.indexOf(Math.max(...first)) - 10)).toBeLessThan(stepHz);
});

it("gives no power for a band that the rate cannot hold, or a unit that is not a voltage", async () => {
  const wave = (t: number): number => sine(2, t);
  expect((await measured(60, [eeg(50, wave)])).spectra?.channels[0].night.beta).toBeNull();
  expect((await measured(60, [eeg(100, wave, "")])).codes).toEqual(
    expect.arrayContaining(["no-spectra", "channel-not-measured"]),
  );
});

it.each([
  [0.03, true],
  [4, false],
  [250, false],
  [30_000, true],
])("with waves of %d µV, finds the scale implausible: %s", async (microvolts, isImplausible) => {
  const { spectra, codes } = await measured(120, [eeg(100, (t) => microvolts * sine(3, t))]);
  expect(codes.includes("implausible-scale")).toBe(isImplausible);
  expect(spectra === null).toBe(isImplausible);
});
