import { expect, test } from "vitest";
import { breslowHazard, kaplanMeier, valueAt } from "./curves.ts";

test("Kaplan-Meier steps at each event, and a step counts from its own time", () => {
  const curve = kaplanMeier({ times: [4, 3, 2, 1], events: [0, 1, 0, 1] });
  expect(curve).toEqual({ initial: 1, times: [1, 3], values: [0.75, 0.375] });
  expect([0.5, 1, 2.9, 3, 9].map((time) => valueAt(curve, time))).toEqual([1, 0.75, 0.75, 0.375, 0.375]);
});

test("the baseline hazard divides each event by the risk at stake", () => {
  const followUp = { times: [1, 1, 2], events: [1, 1, 0] };
  const scores = [Math.log(2), Math.log(4), 0];
  expect(valueAt(breslowHazard(followUp, scores, "breslow"), 1)).toBeCloseTo(2 / 7, 12);
  expect(valueAt(breslowHazard(followUp, scores), 1)).toBeCloseTo(1 / 7 + 1 / 4, 12);
});

test("when half of a cohort has the event at one visit, the risk is a half", () => {
  const events = Array.from({ length: 1000 }, (_, row) => row % 2);
  const hazard = breslowHazard({ times: events.map(() => 1), events }, new Float64Array(1000));
  expect(1 - Math.exp(-valueAt(hazard, 1))).toBeCloseTo(0.5, 3);
});
