import { expect, it } from "vitest";
import { measured, type Recipe, scoringOf } from "../night.fixture.ts";

const scoring = scoringOf("W*20 N2*20 REM*8 N1*2");
const rateAt = (t: number) => (t < 600 ? 100 : t < 1200 ? 50 : 60);

it("gives the rate and the variability of sleep and of each stage, without the evening", async () => {
  const wave = (t: number) => Math.exp(-((((t % (60 / rateAt(t))) - 0.3) / 0.014) ** 2));
  const { heart } = await measured(1500, [{ kind: "ecg", rateHz: 200, wave }], { scoring });
  expect(heart?.meanRate).toBeCloseTo(72, 0);
  expect(heart?.asleep).toMatchObject({ meanRate: expect.closeTo(53.3, 0), minutes: expect.closeTo(15, 0) });
  expect(Object.keys(heart?.byStage ?? {})).toEqual(["W", "N2", "REM"]);
  expect(heart?.byStage?.N2).toMatchObject({ meanRate: expect.closeTo(50, 0), hfMs2: expect.any(Number) });
  expect(heart?.byStage?.N2?.sdnnMs).toBeLessThan(Number(heart?.sdnnMs) / 10);
});

it("gives the rate alone from an oximeter, and nothing without stages", async () => {
  const pulse: Recipe = { kind: "pulse", rateHz: 1, wave: rateAt };
  expect((await measured(1500, [pulse], { scoring })).heart?.byStage?.N2).toMatchObject({ meanRate: 50, sdnnMs: null });
  expect((await measured(1500, [pulse])).heart).toMatchObject({ asleep: null, byStage: {} });
});
