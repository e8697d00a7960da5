import { seededRandom } from "@sleepgate/edf-core";
import { describe, expect, it } from "vitest";
import { measured, sine } from "../night.fixture.ts";
import { beatsOf, ecg, narrowBeat, wideBeat } from "./ecg.fixture.ts";

const sinusBeat = narrowBeat({ pWave: 0.1 });
const sinusInterval = (t: number) => 0.9 + 0.02 * sine(0.25, t);

describe("atrial fibrillation", () => {
  /** Sinus rhythm, and from `onset` on intervals at random with no P waves. */
  function fibrillating(seconds: number, onset: number) {
    const random = seededRandom(4);
    const beats = beatsOf(seconds, (t) => (t < onset ? sinusInterval(t) : 0.6 + 0.4 * random.uniform()));
    return measured(seconds, [ecg(beats, { waveOf: (beat) => (beats[beat] < onset ? sinusBeat : narrowBeat()) })]);
  }

  it("has a rate and no variability", async () => {
    const { heart, beats, codes } = await fibrillating(600, 0);
    expect(heart).toMatchObject({ irregularShare: 1, rmssdMs: null, sdnnMs: null, lfMs2: null, windows: [] });
    expect(heart?.meanRate).toBeCloseTo(75, -0.5);
    expect(beats.normal).not.toContain(1);
    expect(codes).toContain("irregular-rhythm");
  });

  it.each([600, 625, 640])("from %d s on leaves the variability of the rest as it was", async (onset) => {
    const { heart } = await fibrillating(1200, onset);
    expect(heart?.irregularShare).toBeCloseTo(1 - onset / 1200, 1);
    expect(heart?.rmssdMs).toBeCloseTo(Number((await fibrillating(600, 600)).heart?.rmssdMs), 0);
  });

  it("is not seen in a child's sinus arrhythmia, even in a poor lead", async () => {
    const beats = beatsOf(600, (t) => 0.8 + 0.12 * Math.sin(1.7 * t + 3 * sine(0.03, t)));
    const shape = (mv: number, t: number) => mv + 0.5 * sine(0.27, t) + 0.05 * sine(50, t);
    const { heart } = await measured(600, [ecg(beats, { waveOf: () => sinusBeat, noise: 0.03, shape })]);
    expect(heart?.irregularShare).toBe(0);
    expect(heart?.rmssdMs).toBeGreaterThan(80);
  });
});

describe("where every fifth beat is ventricular", () => {
  const isEctopic = (beat: number) => beat % 5 === 4;
  const times = beatsOf(898, (_, beat) => (isEctopic(beat + 1) ? 0.5 : isEctopic(beat) ? 1.3 : 0.9));
  const lead = (label: string, size: number, noise = 0.01) => ({
    ...ecg(times, { noise, waveOf: (beat) => (isEctopic(beat) ? wideBeat({ size }) : sinusBeat) }),
    label,
  });

  it("the lead that shows them is chosen, and they are not normal", async () => {
    const { heart, beats, codes } = await measured(900, [lead("blind", 0), lead("noisy", 1, 0.12), lead("clear", 1)]);
    expect(heart).toMatchObject({ channel: "clear", beatCount: times.length, irregularShare: 0 });
    expect([...beats.normal]).toEqual(times.map((_, beat) => Number(!isEctopic(beat))));
    expect(heart?.wideBeatShare).toBeCloseTo(0.2, 1);
    expect(codes).not.toContain("wide-beats");
  });

  it("small ones are found by the gaps that they leave", async () => {
    expect((await measured(900, [lead("small", 0.5)])).heart?.beatCount).toBe(times.length);
  });
});

it.each([0, 2, 8])("warns of paced beats, with a spike of %d mV", async (spike) => {
  const paced = ecg(
    beatsOf(300, () => 60 / 70),
    { rateHz: 500, waveOf: () => wideBeat({ spike }) },
  );
  const { heart, codes } = await measured(300, [paced]);
  expect(heart?.wideBeatShare).toBeGreaterThan(0.95);
  expect(codes).toContain("wide-beats");
});
