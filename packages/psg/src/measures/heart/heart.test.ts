import { describe, expect, it } from "vitest";
import { channelOf, measured, type Recipe, sine, within } from "../night.fixture.ts";
import { findRPeaks } from "./beats.ts";
import { beatsOf, ecg, narrowBeat } from "./ecg.fixture.ts";

async function expectPeaks(beats: number[], recipe: Recipe, toleranceSeconds = 0.01): Promise<void> {
  const { parts } = await channelOf(recipe, [{ onset: 0, duration: 330 }]);
  const peaks = findRPeaks(parts[0].samples, recipe.rateHz);
  expect(peaks.length).toBe(beats.length);
  expect(Math.max(...peaks.map((peak, i) => Math.abs(peak - beats[i])))).toBeLessThan(toleranceSeconds);
}

describe("R peaks", () => {
  const beats = beatsOf(330, (t) => 0.9 + 0.05 * sine(0.25, t));

  it.each([100, 125, 200, 256, 360, 1000])("are found at %d Hz", (rateHz) =>
    expectPeaks(beats, ecg(beats, { rateHz })),
  );

  it.each([32, 45, 120, 170])("are found at %d beats a minute", (rate) => {
    const steady = beatsOf(330, () => 60 / rate);
    return expectPeaks(steady, ecg(steady));
  });

  it.each<[string, Parameters<typeof ecg>[1]]>([
    ["an inverted lead in other units", { shape: (mv) => -1000 * mv }],
    ["T waves as tall as the R", { waveOf: () => narrowBeat({ tWave: 1 }) }],
    ["drift and mains", { rateHz: 256, shape: (mv, t) => mv + 3 * sine(0.3, t) + 0.5 * sine(50, t) }],
    ["muscle noise", { noise: 0.08 }],
    ["beats that swell with each breath", { shape: (mv, t) => mv * (1 + 0.4 * sine(0.25, t)) }],
    ["a sudden fall in size", { shape: (mv, t) => (t < 150 ? mv : mv / 3) }],
  ])("are found despite %s", (_, options) => expectPeaks(beats, ecg(beats, options)));
});

describe("variability", () => {
  it("puts each rhythm's power in its band", async () => {
    const beats = beatsOf(900, (t) => 1 + 0.02 * sine(0.02, t) + 0.04 * sine(0.1, t) + 0.02 * sine(0.25, t));
    const { heart } = await measured(900, [ecg(beats)]);
    const expected = {
      vlfMs2: 200,
      lfMs2: 800,
      hfMs2: 200,
      lfHfRatio: 4,
      sdnnMs: Math.sqrt(1200),
      avnnMs: 1000,
    } as const;
    for (const [name, value] of Object.entries(expected)) {
      expect(Math.abs(Number(heart?.[name as keyof typeof expected]) / value - 1), name).toBeLessThan(0.1);
    }
    expect(heart?.windows.map(({ onset }) => onset)).toEqual([0, 300, 600]);
  });

  it("counts successive differences", async () => {
    const { heart } = await measured(300, [ecg(beatsOf(300, (_, beat) => (beat % 2 ? 0.8 : 0.835)))]);
    expect(heart).toMatchObject({ pnn10: 100, pnn30: 100, pnn40: 0, pnn50: 0, sdannMs: null });
    expect(heart?.rmssdMs).toBeCloseTo(35, 0);
  });

  it("tells change between windows from change within them", async () => {
    const { heart } = await measured(900, [ecg(beatsOf(900, (t) => 0.8 + 0.1 * Math.floor((t + 0.9) / 300)))]);
    expect(heart?.sdannMs).toBeCloseTo(100, -0.5);
    expect(heart?.sdnnIndexMs).toBeLessThan(5);
  });

  it("leaves out premature and missed beats", async () => {
    const beats = beatsOf(600, () => 1)
      .map((t, i) => (i % 100 === 50 ? t - 0.3 : t))
      .filter((_, i) => i !== 220);
    const { heart } = await measured(600, [ecg(beats)]);
    expect(heart).toMatchObject({ beatCount: beats.length, excludedIntervals: 13 });
    expect(heart?.rmssdMs).toBeLessThan(2);
  });

  it("makes no interval across a gap, and no beats of a loose lead", async () => {
    const segments = [
      { onset: 0, duration: 200 },
      { onset: 301, duration: 299 },
    ];
    const loose = ecg(
      beatsOf(600, () => 1),
      { noise: 0.03, shape: (mv, t) => (within(t, 400, 100) ? 0 : mv) },
    );
    const { heart } = await measured(600, [loose], { segments });
    expect(heart?.beatCount).toBe(398);
    expect(heart?.sdnnMs).toBeLessThan(3);
    expect([10, 25, 45].map((step) => heart?.series.values[step] && Math.round(heart.series.values[step]))).toEqual([
      60,
      null,
      null,
    ]);
  });
});

it("takes the rate from an oximeter when the ECG is noise or too slow", async () => {
  const pulse: Recipe = { kind: "pulse", rateHz: 1, wave: (t) => (within(t, 100, 50) ? 0 : 64) };
  const { heart, codes } = await measured(600, [
    ecg([]),
    ecg(
      beatsOf(600, () => 1),
      { rateHz: 64 },
    ),
    pulse,
  ]);
  expect(heart).toMatchObject({ source: "pulse", meanRate: 64, minRate: 64, beatCount: null, sdnnMs: null });
  expect(codes).toContain("channel-not-measured");
  expect((await measured(3600, [ecg([])])).heart).toBeNull();
});

it("gives no figure from a few seconds of ECG or pulse", async () => {
  const lead = ecg(beatsOf(30, () => 1));
  const pulse: Recipe = { kind: "pulse", rateHz: 1, wave: (t) => (t < 30 ? 64 : 0) };
  const { heart, beats } = await measured(900, [lead, pulse]);
  expect(heart).toBeNull();
  expect(beats.times).toHaveLength(0);
});
