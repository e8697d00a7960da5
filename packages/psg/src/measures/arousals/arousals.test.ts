import { describe, expect, it } from "vitest";
import { breaths, falls } from "../breathing/breaths.fixture.ts";
import { measured, type Recipe, scoringOf, sine, within } from "../night.fixture.ts";
import { type Burst, eeg, faster, twitching } from "../signals.fixture.ts";

async function onsetsIn(recipes: Recipe[], stages = "N2*20") {
  const { arousals } = await measured(600, recipes, { scoring: scoringOf(stages) });
  return arousals?.events.map(({ onset }) => Math.round(onset / 2) * 2);
}

it.each([50, 64, 100, 125, 256, 500])("needs 3 s of faster EEG, at %d Hz", async (rateHz) => {
  const bursts: Burst[] = [
    [100, 1.5],
    [200, 4],
    [300, 14],
  ];
  const { arousals } = await measured(600, [eeg(faster(bursts), { rateHz })], { scoring: scoringOf("N2*20") });
  expect(arousals).toMatchObject({ eventsPerHour: 12, withBreathingPerHour: null, agreement: null });
  for (const [i, { onset, duration }] of arousals.events.entries()) {
    expect(Math.abs(onset - bursts[i + 1][0])).toBeLessThan(1.5);
    expect(Math.abs(duration - bursts[i + 1][1])).toBeLessThan(2);
  }
});

it("does not draw out a short shift that is strong", async () => {
  const strong = faster([
    [100, 2.25],
    [200, 3.5],
  ]);
  expect(await onsetsIn([eeg((t) => 3 * strong(t))])).toEqual([200]);
});

it("takes neither a long spindle nor slow waves for one", async () => {
  const added = (t: number) => (within(t, 100, 5) ? 30 * sine(13, t) : 0) + (within(t, 300, 6) ? 90 * sine(1, t) : 0);
  expect(await onsetsIn([eeg(added)])).toEqual([]);
});

it("needs 10 s of stable sleep before, and may wake the sleeper", async () => {
  const bursts: Burst[] = [
    [30, 5],
    [64, 5],
    [200, 5],
    [210, 5],
    [424, 100],
  ];
  expect(await onsetsIn([eeg(faster(bursts))], "W*2 N2*12 W*6")).toEqual([200, 424]);
});

it("is no change of stage that lasts", async () => {
  expect(await onsetsIn([eeg(faster([[300, 300]]))], "N3*10 N1*10")).toEqual([]);
});

it("is not the return of an electrode, nor the end of a gap", async () => {
  const { wave, ...channel } = eeg(() => 0);
  expect(await onsetsIn([{ ...channel, wave: (t) => (within(t, 200, 50) ? 0 : wave(t)) }])).toEqual([]);
  const segments = [
    { onset: 0, duration: 200 },
    { onset: 300.5, duration: 299 },
  ];
  expect((await measured(600, [eeg(() => 0)], { segments, scoring: scoringOf("N2*20") })).arousals.events).toEqual([]);
});

describe("in REM", () => {
  const signal = () =>
    eeg(
      faster([
        [100, 6],
        [400, 6],
        [500, 6],
      ]),
    );

  it("needs the chin to rise too", async () => {
    expect(await onsetsIn([signal(), twitching("Chin", [[401, 2]])], "N2*10 REM*10")).toEqual([100, 400]);
  });

  it("is not scored without a chin, and the index leaves that time out", async () => {
    const { arousals } = await measured(600, [signal()], { scoring: scoringOf("N2*10 REM*10") });
    expect(arousals).toMatchObject({ eventsPerHour: 12, channels: { chin: null } });
  });
});

describe("beside other events", () => {
  const signals = () => [
    eeg(
      faster([
        [220, 6],
        [350, 6],
        [500, 6],
      ]),
    ),
    breaths("airflow", [[200, 20, 0.5]]),
    falls(),
    twitching("Leg L", [
      [349, 2],
      [505, 2],
    ]),
  ];

  it("is linked to what it ends, and confirms a hypopnea in the second index alone", async () => {
    const { arousals, breathing, codes } = await measured(600, signals(), { scoring: scoringOf("N2*20") });
    expect(arousals.events).toMatchObject([
      { cause: "breathing", causeOnset: expect.closeTo(200, -1) },
      { cause: "leg-movement", causeOnset: expect.closeTo(349, 0) },
      { cause: null },
    ]);
    expect(breathing).toMatchObject({
      eventsPerHour: 0,
      eventsPerHourWithArousals: 6,
      eventsPerHourRange: [0, 6],
      arousalSource: "sleepgate",
    });
    expect(codes).not.toContain("arousals-not-scored");
  });

  it("gives way to the lab's, and is compared with them", async () => {
    const events = [100, 501].map((onset) => ({ type: "arousal" as const, onset, duration: 5 }));
    const { arousals, breathing } = await measured(600, signals(), { scoring: scoringOf("N2*20", { events }) });
    expect(breathing).toMatchObject({ eventsPerHourWithArousals: 0, arousalSource: "scoring" });
    expect(arousals.agreement).toMatchObject({ scoredCount: 2, foundCount: 3, matchedCount: 1, f1: 0.4 });
  });
});

it.each([
  ["without stages", 100, undefined],
  ["awake", 100, scoringOf("W*20")],
  ["under 50 Hz", 32, scoringOf("N2*20")],
])("gives no section %s", async (_, rateHz, scoring) => {
  const { arousals, codes } = await measured(600, [eeg(() => 0, { rateHz })], { scoring });
  expect(arousals).toBeNull();
  expect(codes).toContain("no-arousals");
});
