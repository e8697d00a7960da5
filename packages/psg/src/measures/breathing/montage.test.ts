import { seededRandom } from "@sleepgate/edf-core";
import type { ChannelRole } from "@sleepgate/schemas";
import { describe, expect, it } from "vitest";
import { measured, type Recipe, sine, within } from "../night.fixture.ts";
import { breaths, type Dip, falls } from "./breaths.fixture.ts";

const pausesAt = (...onsets: number[]) => onsets.map((onset): Dip => [onset, 20, 0.02]);
const flow = (role: ChannelRole, dips: Dip[]): Recipe => ({ ...breaths("airflow", dips), role, label: role });
const belt = breaths("effort", []);

describe("an unused PAP channel", () => {
  const random = seededRandom(3);
  let level = 0;
  const IDLE: Record<string, Recipe["wave"]> = {
    "is noise": () => random.noise(),
    "drifts at random": () => (level += random.noise()),
    "drifts in slow waves": (t) => sine(0.02, t),
    "jumps now and then": (t) => Math.floor(t / 70) % 3,
    "picks up a pump": (t) => sine(0.7, t),
  };

  it.each(Object.entries(IDLE))("is passed over when it %s", async (_, wave) => {
    const pap = { ...flow("pap-flow", []), wave };
    const { breathing, codes } = await measured(900, [pap, flow("thermal", pausesAt(200, 400, 600)), belt]);
    expect(breathing).toMatchObject({ eventsPerHour: 12, sensors: [{ channel: "thermal" }], onPapEventsPerHour: null });
    expect(codes).not.toContain("split-night");
  });

  it("gives no index on its own", async () => {
    const pap = { ...flow("pap-flow", []), wave: IDLE["drifts at random"] };
    expect((await measured(900, [pap, belt])).breathing).toBeNull();
  });
});

it.each([
  ["is taken off", [[1200, 2400, 0]] as Dip[]],
  ["stays on under the mask", []],
])("scores both halves of a split night, when the first sensor %s", async (_, ending) => {
  const { breathing, codes } = await measured(3600, [
    flow("thermal", [...pausesAt(200, 400, 600, 800, 1000), ...ending]),
    flow("pap-flow", [[0, 1200, 0], ...pausesAt(2000, 3000)]),
  ]);
  expect(breathing).toMatchObject({
    eventsPerHour: 7,
    offPapEventsPerHour: expect.closeTo(15, 0),
    onPapEventsPerHour: expect.closeTo(3, 0),
    sensors: [
      { role: "thermal", eventCount: 5 },
      { role: "pap-flow", eventCount: 2 },
    ],
  });
  expect(codes).toContain("split-night");
});

it.each<ChannelRole>(["thermal", "airflow"])(
  "calls mouth breathing no apnea, beside a sensor of role %s",
  async (role) => {
    const { breathing } = await measured(900, [
      flow("nasal-pressure", pausesAt(200, 400, 600)),
      flow(role, pausesAt(600)),
      falls([420, 4]),
    ]);
    expect(breathing?.events.map(({ type }) => type)).toEqual(["hypopnea", "apnea"]);
  },
);

it("lets the belts show a hypopnea that a thermal sensor flattens, and leaves a cannula to itself", async () => {
  const hypopneasOn = async (role: ChannelRole) => {
    const recipes = [flow(role, [[300, 25, 0.8]]), breaths("effort", [[300, 25, 0.4]]), falls([335, 4])];
    return (await measured(900, recipes)).breathing?.counts.hypopnea;
  };
  expect(await Promise.all((["thermal", "airflow", "nasal-pressure"] as const).map(hypopneasOn))).toEqual([1, 1, 0]);
});

it("gives no index for a minute of breathing in an hour", async () => {
  expect((await measured(3600, [flow("thermal", [[60, 3540, 0]])])).breathing).toBeNull();
});

it.each([
  ["is breathing, if it keeps its size", 1, 0],
  ["is a sensor that has slipped, if it does not", 0.15, 20],
])("a long stretch with no rhythm %s", async (_, size, lostMinutes) => {
  const random = seededRandom(5);
  const levels = Array.from({ length: 3601 }, () => 0.8 * size * random.noise());
  const erratic = (t: number) => levels[Math.floor(t)] * (1 - (t % 1)) + levels[Math.floor(t) + 1] * (t % 1);
  const wave = (t: number) => (within(t, 1200, 1200) ? erratic(t) : sine(0.25, t));
  const { breathing } = await measured(3600, [{ ...flow("thermal", []), wave }]);
  expect(Math.abs(Number(breathing?.invalidMinutes) - lostMinutes)).toBeLessThan(2);
});
