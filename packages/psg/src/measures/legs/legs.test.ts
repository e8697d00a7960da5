import { expect, it } from "vitest";
import { muscleOf } from "../../channels/muscles.ts";
import { breaths } from "../breathing/breaths.fixture.ts";
import { measured, type Recipe, scoringOf, sine } from "../night.fixture.ts";
import { type Burst, during, emg, every, twitching } from "../signals.fixture.ts";

const twoSecondsAt = (onsets: number[]) => onsets.map((onset): Burst => [onset, 2]);
const legsOf = async (recipes: Recipe[], scoring = scoringOf("N2*30")) =>
  (await measured(900, recipes, { scoring })).legMovements;
const onsetsOf = async (recipes: Recipe[]) => (await legsOf(recipes)).events.map(({ onset }) => Math.round(onset));

it.each([50, 100, 128, 512])("a movement lasts 0.5 to 10 s, at %d Hz", async (rateHz) => {
  const bursts: Burst[] = [
    [100, 0.25],
    [200, 0.7],
    [300, 9],
    [400, 12],
  ];
  expect(await onsetsOf([twitching("LAT", bursts, { rateHz })])).toEqual([200, 300]);
});

it("does not draw out a short twitch that is strong", async () => {
  const twitches = every(20, 10, 100).map((onset): Burst => [onset, 0.25]);
  expect(await onsetsOf([emg("Leg", (t) => (during(twitches, t) ? 200 : 2))])).toEqual([]);
});

it("rises 8 µV above a resting level that follows the night", async () => {
  const rest = (t: number) => (t < 450 ? 2 : 14);
  const rise = (t: number) => (during(twoSecondsAt([100, 700]), t) ? 25 : 0) + (during([[200, 2]], t) ? 4 : 0);
  expect(await onsetsOf([emg("Leg", (t) => rest(t) + rise(t))])).toEqual([100, 700]);
});

it.each<[string, (t: number) => number]>([
  ["a large heartbeat", (t) => 150 * Math.exp(-((((t % 0.6) - 0.3) / 0.012) ** 2))],
  ["drift", (t) => 200 * sine(0.3, t)],
  ["mains hum that comes and goes", (t) => 40 * sine(50, t) * sine(0.05, t) ** 2],
])("%s neither makes movements nor hides them", async (_, added) => {
  expect(await onsetsOf([twitching("Leg", twoSecondsAt([100, 400]), { added })])).toEqual([100, 400]);
});

it("counts both legs as one when they begin within 5 s", async () => {
  const legs = [twitching("Leg L", twoSecondsAt([100, 300])), twitching("Right leg", twoSecondsAt([104, 306, 500]))];
  expect(await onsetsOf(legs)).toEqual([100, 300, 306, 500]);
});

it("calls four or more periodic, 5 to 90 s apart, and counts those in sleep", async () => {
  const onsets = [...every(20, 5, 30), 113, ...every(30, 3, 300), ...every(95, 4, 500)];
  const legs = await legsOf([twitching("Leg", twoSecondsAt(onsets))], scoringOf("W*2 N2*28"));
  expect(legs.events.filter(({ periodic }) => periodic).map(({ onset }) => Math.round(onset))).toEqual(
    every(20, 5, 30),
  );
  expect(legs.periodicPerHour * legs.hours).toBeCloseTo(3, 1);
  expect(legs.eventsPerHour * legs.hours).toBeCloseTo(11, 1);
});

it("leaves out those that are tied to a breathing event, the lab's or else ours", async () => {
  const signals = () => [twitching("Leg", twoSecondsAt([219, 400, 600])), breaths("airflow", [[200, 20, 0]])];
  expect(await legsOf(signals())).toMatchObject({ events: [{ onset: 400 }, { onset: 600 }], withBreathingPerHour: 4 });
  const events = [{ type: "hypopnea" as const, onset: 380, duration: 19.7 }];
  expect((await legsOf(signals(), scoringOf("N2*30", { events }))).events).toMatchObject([
    { onset: 219 },
    { onset: 600 },
  ]);
});

it("is compared with the lab's marks, of which two legs' are one and a whole series' is none", async () => {
  const marks = [
    [100, 2],
    [101, 2],
    [120, 2],
    [140, 2],
    [160, 2],
    [100, 62],
  ];
  const events = marks.map(([onset, duration]) => ({ type: "limb-movement" as const, onset, duration }));
  const scoring = scoringOf("N2*30", { events });
  const { legMovements, scoredEvents } = await measured(900, [twitching("Leg", twoSecondsAt([100, 120]))], { scoring });
  expect(legMovements.agreement).toMatchObject({ scoredCount: 4, foundCount: 2, matchedCount: 2 });
  expect(scoredEvents).toMatchObject({ legMovementsPerHour: 16, periodicLegMovementsPerHour: 16 });
});

it("leaves out the time in which the electrodes are off", async () => {
  expect((await legsOf([emg("Leg", (t) => (t < 400 ? 2 : 0))])).hours).toBeLessThan(500 / 3600);
});

it.each<[string, Partial<Recipe>]>([
  ["no voltage", { unit: "" }],
  ["a unit that is a thousand times too large", { unit: "mV" }],
  ["a unit that is a thousand times too small", { unit: "nV" }],
  ["too slow a rate", { rateHz: 16 }],
])("gives no figures from a channel with %s", async (_, fault) => {
  const { legMovements, codes } = await measured(900, [{ ...twitching("Leg", [[100, 2]]), ...fault }]);
  expect(legMovements).toBeNull();
  expect(codes).toEqual(expect.arrayContaining(["no-legMovements", "channel-not-measured"]));
});

it.each([
  ["leg", ["EMG RAT", "LAT1-LAT2", "lleg_r", "EMG LLeg-RLeg", "Jambe droite", "EMG Tib L", "DX1-DX2", "PLMl"]],
  ["chin", ["EMG chin R-ref", "Chin1-Chin2", "EMG submental", "1-F", "Kinn"]],
  ["unnamed", ["EMG", "EMG 2", "EMG1-EMG2"]],
  ["other", ["IC1-IC2", "Left arm", "Masseter", "EMG diaphragm"]],
])("knows a muscle as %s by its label", (muscle, labels) => {
  expect(labels.filter((label) => muscleOf({ label }) !== muscle)).toEqual([]);
});
