import { expect, test } from "vitest";
import { adjustedEffects } from "./effects.ts";

// The odds are 1 to 3 in one group, and 3 to 1 in the other.
const group = [0, 0, 0, 0, 1, 1, 1, 1];
const events = [1, 0, 0, 0, 1, 1, 1, 0];
const WOOLF = { coefficient: expect.closeTo(Math.log(9), 5), standardError: expect.closeTo(Math.sqrt(8 / 3), 5) };

test("an odds ratio's error is that of its table of counts, and a constant column has none", () => {
  expect(adjustedEffects([group, group.map(() => 5)], { kind: "binary", events })).toMatchObject([WOOLF, null]);
});

test("a covariate with no events, or one that is given twice, leaves the effect as it is", () => {
  const rare = [...group.map(() => 0), 1, 1];
  const target = { kind: "binary", events: [...events, 0, 0] } as const;
  expect(adjustedEffects([[...group, 0, 1], rare], target)[0]).toMatchObject(WOOLF);
  expect(adjustedEffects([[...group, 0, 1], rare, rare], target)[0]).toMatchObject(WOOLF);
});

test("Cox's fit compares rows only within their stratum", () => {
  const twice = (values: number[], shift = 0) => [...values, ...values.map((value) => value + shift)];
  const followUp = { times: twice([1, 2, 3], 10), events: twice([1, 1, 0]), strata: twice([0, 0, 0], 1) };
  const [effect] = adjustedEffects([twice([1, 0, 1], 7)], { kind: "time-to-event", ...followUp });
  expect(Math.exp(effect.coefficient)).toBeCloseTo(Math.SQRT1_2, 9);
});

test("a score that orders many events perfectly has no effect to report, and is no fault", () => {
  const times = Array.from({ length: 200 }, (_, row) => Math.exp(Math.sin(row)));
  const target = { kind: "time-to-event", times, events: times.map(() => 1) } as const;
  const [effect] = adjustedEffects([times.map((time) => -time)], target);
  expect(effect).toBeNull();
});
