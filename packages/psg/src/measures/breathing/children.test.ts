import { describeSeverity, severityOf } from "@sleepgate/schemas";
import { expect, it } from "vitest";
import { measured, scoringOf } from "../night.fixture.ts";
import { rulesForAge } from "../rules.ts";
import { breaths, type Dip, falls } from "./breaths.fixture.ts";

it.each([0.25, 0.4, 0.5, 0.8])(
  "two missed breaths are an apnea and one is not, at %d breaths a second",
  async (breathHz) => {
    const missed: Dip[] = [1, 2, 3].map((count) => [200 * count, count / breathHz, 0.02]);
    const signals = [breaths("airflow", missed, { breathHz }), breaths("effort", [], { breathHz })];
    const { breathing } = await measured(900, signals, { rules: "child" });
    expect(breathing?.events).toMatchObject(
      [400, 600].map((onset) => ({ type: "obstructive-apnea", onset: expect.closeTo(onset, -1) })),
    );
    expect(breathing).toMatchObject({ rules: "child", eventsPerHour: 8, severity: "moderate" });
  },
);

it("a hypopnea of three breaths counts for a child, and not for an adult", async () => {
  const signals = () => [breaths("airflow", [[300, 6, 0.5]], { breathHz: 0.5 }), falls([320, 4])];
  expect((await measured(900, signals(), { rules: "child" })).breathing?.counts.hypopnea).toBe(1);
  expect((await measured(900, signals())).breathing).toMatchObject({ rules: "adult", eventsPerHour: 0 });
});

it.each([0.25, 0.5])("one missed breath is no hypopnea either, at %d breaths a second", async (breathHz) => {
  const signals = [breaths("airflow", [[300, 1 / breathHz, 0.02]], { breathHz }), falls([320, 4])];
  expect((await measured(900, signals, { rules: "child" })).breathing?.eventsPerHourRange).toEqual([0, 4]);
});

it("a central apnea needs 20 s, a desaturation or an arousal", async () => {
  const pauses: Dip[] = [
    [200, 12.5, 0],
    [400, 22.5, 0],
    [600, 7.5, 0],
    [800, 7.5, 0],
  ];
  const signals = [
    ...(["airflow", "effort"] as const).map((kind) => breaths(kind, pauses, { breathHz: 0.4 })),
    falls([620, 4]),
  ];
  const scoring = scoringOf("N2*30", { events: [{ type: "arousal", onset: 808, duration: 5 }] });
  const { breathing } = await measured(900, signals, { rules: "child", scoring });
  expect(breathing?.events.map(({ onset }) => Math.round(onset / 10) * 10)).toEqual([400, 600]);
  expect(breathing).toMatchObject({ counts: { "central-apnea": 2 }, eventsPerHourWithArousals: 12 });
});

it("the classes begin at 1, 5 and 10, for the lab's index and the range too", async () => {
  const classes = [0.99, 1, 4.99, 5, 9.99, 10].map((index) => severityOf(index, "child"));
  expect(classes.join()).toBe("normal,mild,mild,moderate,moderate,severe");
  expect(describeSeverity({ severity: "mild", eventsPerHourRange: [4, 11], rules: "child" })).toBe("mild to severe");
  const scoring = scoringOf("N2*30", { events: [{ type: "apnea", onset: 100, duration: 6 }] });
  expect((await measured(900, [], { rules: "child", scoring })).scoredEvents).toMatchObject({ severity: "mild" });
});

it("the rules for children hold under 18", () => {
  expect([0, 17.9, 18, null].map(rulesForAge)).toEqual(["child", "child", "adult", "adult"]);
});
