import { expect, it } from "vitest";
import { epochsOf, measured, scoringOf } from "../night.fixture.ts";

const nightOf = (stages: string, rest = {}) =>
  measured(30 * epochsOf(stages).length, [], { scoring: scoringOf(stages, rest) });

it.each([
  [
    "the first REM may be short",
    "W*10 N2*120 REM*2 N2*100 REM*20",
    [
      [60, 1],
      [50, 10],
    ],
  ],
  [
    "a later one needs 5 minutes",
    "N2*120 REM*20 N2*60 REM*6 N2*60 REM*20",
    [
      [60, 10],
      [60, 13],
    ],
  ],
  ["REM that is parted by under 15 minutes is one period", "N2*120 REM*10 N2*20 W*40 REM*10", [[70, 10]]],
  ["REM at the onset of sleep ends no cycle", "N1*4 REM*20 N2*120 REM*20", [[62, 20]]],
])("%s", async (_, stages, minutes) => {
  const { sleepCycles } = await nightOf(stages);
  expect(sleepCycles?.cycles.map(({ nremMinutes, remMinutes }) => [nremMinutes, remMinutes])).toEqual(minutes);
});

it("NREM at the night's end is an unfinished cycle, and a doze is none", async () => {
  expect((await nightOf("W*4 N2*120 REM*20 W*2 N2*40")).sleepCycles).toMatchObject({
    cycles: [
      { onset: 120, duration: 4200, complete: true },
      { onset: 4380, complete: false },
    ],
    completeCount: 1,
    meanMinutes: 70,
  });
  expect((await nightOf("W*20 N1*10")).codes).toContain("no-sleepCycles");
});

it.each([
  ["hours of wake before the night", "W*600 N2*800 W*10", {}, true],
  ["hours of wake after it", "W*10 N2*800 W*300", { lightsOff: 0 }, true],
  ["a nap and then a day", "W*20 N2*40 W*700 N2*800", {}, true],
  ["a day with its lights marked", "W*600 N2*800 W*10", { lightsOff: 17_000 }, false],
  ["a bad night", "W*150 N2*200 W*300 N2*300 W*60", {}, false],
])("says whether the time in bed is unknown, given %s", async (_, stages, lights, isUnknown) => {
  const { sleep, codes } = await nightOf(stages, lights);
  expect([sleep?.lightsUnknown, codes.includes("lights-unknown")]).toEqual([isUnknown, isUnknown]);
});
