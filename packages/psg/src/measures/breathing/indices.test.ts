import type { ScoredEvent } from "@sleepgate/schemas";
import { describe, expect, it } from "vitest";
import { measured, type Recipe, scoringOf } from "../night.fixture.ts";
import { breaths, type Dip, falls } from "./breaths.fixture.ts";
import { type Habits, sleeper } from "./sleeper.fixture.ts";

const event = (type: ScoredEvent["type"], onset: number, duration: number) => ({ type, onset, duration });

describe("an hour with two apneas, a hypopnea, two bare reductions and a bare desaturation", () => {
  const dips: Dip[] = [
    [300, 20, 0],
    [900, 20, 0],
    [1500, 20, 0.5],
    [2100, 20, 0.5],
    [2700, 20, 0.5],
  ];
  const signals = () => [breaths("airflow", dips, { rateHz: 8 }), falls([1530, 4], [3300, 4])];
  const scored = (rest: object) => measured(3600, signals(), { scoring: scoringOf("N2*120", rest) });

  it("has a range that adds the desaturation, and no reduction that SpO2 saw to be harmless", async () => {
    const { breathing, codes } = await scored({});
    expect(breathing).toMatchObject({ eventsPerHour: 3, eventsPerHourRange: [3, 4], severity: "normal" });
    expect(breathing).toMatchObject({ eventsPerHourWithArousals: null, agreement: null, supineHours: null });
    expect(codes).not.toContain("odi-above-index");
  });

  it("counts a reduction that ends in an arousal, in a second index alone", async () => {
    const events = [1521, 2123, 2745, 3000].map((onset) => event("arousal", onset, 8));
    const { breathing, codes } = await scored({ events });
    expect(breathing).toMatchObject({ eventsPerHour: 3, eventsPerHourWithArousals: 4 });
    expect(breathing?.arousalHypopneas).toMatchObject([{ onset: expect.closeTo(2100, -1) }]);
    expect(codes).not.toContain("arousals-not-scored");
  });

  it("is compared with the lab's events one to one, whatever their types", async () => {
    const events = [
      event("hypopnea", 302, 8),
      event("hypopnea", 312, 8),
      event("central-apnea", 905, 0),
      event("hypopnea", 2100, 20),
      event("desaturation", 1500, 30),
    ];
    expect((await scored({ events })).breathing?.agreement).toEqual({
      scoredCount: 4,
      foundCount: 3,
      matchedCount: 2,
      sensitivity: 0.5,
      precision: 0.6667,
      f1: 0.5714,
    });
  });

  describe("of which the first third is supine", () => {
    const indices = { supineEventsPerHour: 6, nonSupineEventsPerHour: 1.5 };
    const position: Recipe = { kind: "position", rateHz: 1, wave: (t) => (t < 1200 ? 2 : 1) };

    it("has both indices from the scoring", async () => {
      const positions = [
        { position: "supine", onset: 0, duration: 1200 },
        { position: "left", onset: 1200, duration: 2400 },
      ];
      expect((await scored({ positions })).breathing).toMatchObject(indices);
    });

    it("has them from a channel whose codes the user or the header gives", async () => {
      const given = await measured(3600, [...signals(), position], { positionCodes: { 1: "left", 2: "supine" } });
      expect(given.breathing).toMatchObject(indices);
      const stated = await measured(3600, [...signals(), { ...position, transducer: "1=left 2=back" }]);
      expect(stated.breathing).toMatchObject(indices);
    });

    it("has none from codes that would have to be guessed", async () => {
      const { breathing, codes } = await measured(3600, [...signals(), position]);
      expect(breathing).toMatchObject({ supineEventsPerHour: null, nonSupineEventsPerHour: null });
      expect(codes).toContain("position-codes-unknown");
    });
  });
});

it("warns when the oxygen falls far more often than the flow", async () => {
  const drops = Array.from({ length: 12 }, (_, i): [number, number] => [150 + 60 * i, 4]);
  const { breathing, codes } = await measured(900, [breaths("airflow", [[250, 20, 0]]), falls(...drops)]);
  expect(breathing?.eventsPerHourRange).toEqual([4, 48]);
  expect(codes).toContain("odi-above-index");
});

it.each<[string, Omit<Habits, "seconds">]>([
  ["mild", { betweenSeconds: [60, 500] }],
  ["severe", { betweenSeconds: [12, 60] }],
  ["mostly made of events", { betweenSeconds: [10, 20], eventSeconds: [30, 60] }],
  ["restless", { betweenSeconds: [12, 60], unrest: 0.2 }],
  ["breathed slowly", { betweenSeconds: [20, 90], breathSeconds: 6 }],
  ["breathed fast", { betweenSeconds: [20, 90], breathSeconds: 2 }],
])("finds the events of a night that is %s, on either sensor", async (_, habits) => {
  const { events, thermal, cannula, belt, spo2 } = sleeper({ seconds: 3600, ...habits });
  const scoring = scoringOf("N2*120", { events: events.map((span) => ({ ...span, type: "hypopnea" })) });
  for (const flow of [thermal, cannula]) {
    const { breathing } = await measured(3600, [flow, belt, spo2], { scoring });
    expect(breathing?.agreement?.f1, flow.role).toBeGreaterThan(0.9);
    expect(breathing?.eventsPerHourRange?.[1], flow.role).toBeGreaterThanOrEqual(events.length);
  }
});
