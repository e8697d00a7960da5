import { describe, expect, it } from "vitest";
import { epochsOf, measured, scoringOf } from "../night.fixture.ts";

const NIGHT = "W*4 N1*2 N2*6 W*2 N2*2 ?*2 N3*4 REM*4 W*6";

describe("sleep", () => {
  it("gives the figures of a hypnogram", async () => {
    const { sleep } = await measured(960, [], { scoring: scoringOf(NIGHT) });
    expect(sleep).toMatchObject({
      source: "scoring",
      timeInBedMinutes: 16,
      sleepPeriodMinutes: 11,
      totalSleepMinutes: 9,
      efficiencyPercent: 56.25,
      onsetLatencyMinutes: 2,
      remLatencyMinutes: 9,
      wakeAfterOnsetMinutes: 1,
      finalWakeMinutes: 3,
      unscoredMinutes: 1,
      stageMinutes: { W: 6, N1: 1, N2: 4, N3: 2, REM: 2 },
      stagePercent: { W: 37.5, N2: 44.44 },
      awakenings: 1,
      transitions: 7,
    });
  });

  it("is bounded by the lights", async () => {
    const { sleep } = await measured(960, [], { scoring: scoringOf(NIGHT, { lightsOff: 90, lightsOn: 810 }) });
    expect(sleep).toMatchObject({ timeInBedMinutes: 12, onsetLatencyMinutes: 0.5, efficiencyPercent: 75 });
    expect(sleep?.stageMinutes.W).toBe(2);
  });

  it("keeps a nap before lights off out of the latencies, and says so", async () => {
    const { sleep, codes } = await measured(600, [], { scoring: scoringOf("N2*4 W*8 N2*8", { lightsOff: 300 }) });
    expect(sleep).toMatchObject({ totalSleepMinutes: 6, sleepOutsideLightsMinutes: 2, timeInBedMinutes: 7 });
    expect(sleep).toMatchObject({ onsetLatencyMinutes: 1, wakeAfterOnsetMinutes: 0 });
    expect(codes).toContain("sleep-outside-lights");
  });

  it("has no latencies for a night awake", async () => {
    const { sleep } = await measured(300, [], { scoring: scoringOf("W*10") });
    expect(sleep).toMatchObject({ totalSleepMinutes: 0, onsetLatencyMinutes: null, remLatencyMinutes: null });
  });

  it("describes only the analysed time", async () => {
    const night = { scoring: scoringOf(NIGHT), analysed: { onset: 180, duration: 240 } };
    const { sleep, codes } = await measured(960, [], night);
    expect(sleep?.stageMinutes).toEqual({ W: 1, N1: 0, N2: 3, N3: 0, REM: 0 });
    expect(codes).not.toContain("scoring-outside-recording");
  });

  it("warns of a scoring that outlasts the recording", async () => {
    expect((await measured(300, [], { scoring: scoringOf(NIGHT) })).codes).toContain("scoring-outside-recording");
  });

  it("falls back on the model, and then on a warning", async () => {
    expect(await measured(960, [], { modelStages: epochsOf(NIGHT) })).toMatchObject({
      sleep: { source: "model", totalSleepMinutes: 9 },
      agreement: null,
    });
    expect((await measured(960, [])).codes).toEqual([
      "no-sleep",
      "no-breathing",
      "no-oximetry",
      "no-heart",
      "no-spectra",
      "no-arousals",
      "no-legMovements",
      "no-spindles",
      "no-slowWaves",
      "no-sleepCycles",
      "no-remAtonia",
    ]);
  });
});

it("compares the model with the scoring on the epochs that both staged", async () => {
  const night = { scoring: scoringOf("W*25 N2*25 ? REM"), modelStages: epochsOf("W*20 N2*5 W*10 N2*15 N3 ?") };
  const { agreement } = await measured(1560, [], night);
  expect(agreement).toMatchObject({ epochs: 50, accuracy: 0.7, kappa: 0.4, f1: { W: 0.7273, N2: 0.6667, N3: null } });
  expect(agreement?.confusion[0]).toEqual([20, 0, 5, 0, 0]);
});

it("gives the lab's own indices, counting an event once and only in sleep", async () => {
  const at = (type: "hypopnea" | "arousal", onset: number) => ({ type, onset, duration: 12 });
  const events = [at("hypopnea", 60), at("hypopnea", 700), at("hypopnea", 900), at("arousal", 950), at("arousal", 951)];
  const { scoredEvents } = await measured(2400, [], { scoring: scoringOf("W*20 N2*60", { events }) });
  expect(scoredEvents).toMatchObject({ perHourOf: "sleep", eventsPerHour: 4, arousalsPerHour: 2, severity: "normal" });
});
