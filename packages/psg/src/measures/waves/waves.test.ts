import { seededRandom } from "@sleepgate/edf-core";
import { describe, expect, it } from "vitest";
import { measured, scoringOf, sine, within } from "../night.fixture.ts";
import { eeg, type Wave } from "../signals.fixture.ts";

const random = seededRandom(2);
const scoring = scoringOf("N2*20");

/** One every 10 s, which peaks `peakSeconds` into them with 50 µV from peak to peak. */
const spindles =
  (hertz: number, { peakSeconds = 5, seconds = 1.5 } = {}): Wave =>
  (t) => {
    const fromPeak = ((t % 10) - peakSeconds) / seconds;
    return Math.abs(fromPeak) < 0.5 ? 25 * Math.cos(Math.PI * fromPeak) ** 2 * sine(hertz, t) : 0;
  };

/** Their peaks come at 0.3125 s and then every 1.25 s. */
const slowWaves: Wave = (t) => 60 * sine(0.8, t);

describe("spindles", () => {
  it.each([50, 64, 100, 128, 200, 512])("are found and described alike at %d Hz", async (rateHz) => {
    const added = (t: number) => spindles(t < 200 ? 11.5 : 14)(t);
    const night = await measured(600, [eeg(added, { rateHz })], { scoring });
    const [channel] = night.spindles.channels;
    expect(channel).toMatchObject({ minutes: 10, count: 60, perMinute: 6, slow: { count: 20 }, fast: { count: 40 } });
    for (const [kind, hertz] of [
      [channel.slow, 11.5],
      [channel.fast, 14],
    ] as const) {
      expect(Math.abs(kind.frequencyHz - hertz)).toBeLessThan(0.15);
      // The background adds to the highest crest.
      expect(kind.amplitudeMicrovolts).toBeGreaterThan(49);
      expect(kind.amplitudeMicrovolts).toBeLessThan(55);
      expect(Math.abs(kind.durationSeconds - 1)).toBeLessThan(0.2);
    }
    expect(night.waves.spindles.map(({ onset, duration }) => Math.round(onset + duration / 2) % 10)).toEqual(
      new Array(60).fill(5),
    );
  });

  it.each([11, 16])("are found at the band's edge, at %d Hz", async (hertz) => {
    expect((await measured(600, [eeg(spindles(hertz))], { scoring })).spindles.channels[0].count).toBeGreaterThan(54);
  });

  it.each<[string, Wave]>([
    ["alpha", spindles(9.5)],
    ["beta", spindles(19)],
    ["a burst of over 3 s", (t) => (within(t % 20, 5, 4) ? 25 * sine(13, t) : 0)],
    ["a burst of every frequency", (t) => (within(t % 10, 5, 1) ? 60 * random.noise() : 0)],
  ])("are not %s", async (_, added) => {
    expect((await measured(600, [eeg(added)], { scoring })).spindles.channels[0].count).toBeLessThanOrEqual(1);
  });

  it("are compared with the lab's marks in N2 and N3, of which several channels' are one", async () => {
    const marks = [4.5, 4.6, 14.5, 28, 594.5].map((onset) => ({ onset, duration: 1 }));
    const night = await measured(600, [eeg(spindles(13))], { scoring: scoringOf("N2*19 W", { spindles: marks }) });
    expect(night.spindles.channels[0].agreement).toMatchObject({ scoredCount: 3, foundCount: 57, matchedCount: 2 });
  });

  it("count in N2 and N3 alone, which also set the threshold, and not in gaps or artefacts", async () => {
    const added = (t: number) => (t < 300 ? 30 * sine(12, t) : spindles(13)(t)) + (within(t, 432, 1) ? 2000 : 0);
    const segments = [
      { onset: 0, duration: 480 },
      { onset: 510, duration: 90 },
    ];
    const night = await measured(600, [eeg(added)], { segments, scoring: scoringOf("W*10 N2*4 N3*5 REM") });
    expect(night.spindles.channels[0]).toMatchObject({ minutes: 3.5, count: 21 });
    expect(night.waves.spindles.at(-1)).toMatchObject({ onset: expect.closeTo(564.5, 0), stage: "N3" });
  });

  it("are given for each channel, with a central one for the summaries", async () => {
    const night = await measured(600, [eeg(() => 0, { label: "F4-M1" }), eeg(spindles(13))], { scoring });
    expect(night.spindles).toMatchObject({
      mainChannel: "C4-M1",
      channels: [{ count: 0, frequencyHz: null }, { count: 60 }],
    });
  });

  it.each([undefined, scoringOf("W*10 REM*10")])("are not sought without N2 or N3", async (stages) => {
    const night = await measured(600, [eeg(spindles(13))], { scoring: stages });
    expect(night).toMatchObject({ spindles: null, slowWaves: null, waves: { spindles: [] } });
    expect(night.codes).toEqual(expect.arrayContaining(["no-spindles", "no-slowWaves"]));
  });
});

describe("slow waves", () => {
  it.each([50, 100, 256])("have their density, size and slope at %d Hz", async (rateHz) => {
    const [channel] = (await measured(600, [eeg(slowWaves, { rateHz })], { scoring })).slowWaves.channels;
    expect(channel.perMinute).toBeCloseTo(48, 0);
    expect(channel.amplitudeMicrovolts / 120).toBeCloseTo(1, 1);
    expect(channel.slopeMicrovoltsPerSecond / (60 / 0.3125)).toBeCloseTo(1, 1);
    expect(channel.coupling).toMatchObject({ phaseDegrees: null, strength: null });
  });

  it("must swing by 75 µV", async () => {
    expect((await measured(600, [eeg((t) => 20 * sine(0.8, t))], { scoring })).slowWaves.channels[0].count).toBe(0);
  });

  it.each([
    ["C4-M1", 0, 0],
    ["C4-M1", -0.3125, -90],
    ["C4-M1", 0.46875, 135],
    ["M1-C4", 0.3125, -90],
  ])("on %s hold spindles that peak %d s after them at %d°", async (label, lagSeconds, degrees) => {
    const coupled = spindles(13, { peakSeconds: 5.3125 + lagSeconds });
    const night = await measured(600, [eeg((t) => slowWaves(t) + coupled(t), { label })], { scoring });
    const { coupling } = night.slowWaves.channels[0];
    expect(Math.abs(coupling.phaseDegrees - degrees)).toBeLessThan(10);
    expect(coupling.strength).toBeGreaterThan(0.85);
  });

  it("have no hold on spindles that keep their own time", async () => {
    const night = await measured(600, [eeg((t) => 60 * sine(0.83, t) + spindles(13)(t))], { scoring });
    expect(night.slowWaves.channels[0].coupling.strength).toBeLessThan(0.15);
  });
});

it.each([
  [20, true],
  [2, false],
])("EEG that was rounded to %d µV is left out: %s", async (step, isCoarse) => {
  const { wave, ...channel } = eeg(spindles(13));
  const night = await measured(600, [{ ...channel, wave: (t) => step * Math.round(wave(t) / step) }], { scoring });
  expect(night.codes.includes("coarse-steps")).toBe(isCoarse);
  expect([night.spectra, night.spindles, night.arousals].map((section) => section === null)).toEqual(
    new Array(3).fill(isCoarse),
  );
});
