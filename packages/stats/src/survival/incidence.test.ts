import { expect, test } from "vitest";
import { brierScore } from "./brier.ts";
import { aalenJohansen, riskBy } from "./incidence.ts";

test("somebody who had the competing event can no longer have this one", () => {
  const followUp = { times: [1, 2, 3, 4], events: [0, 1, 0, 1], competing: [1, 0, 0, 0] };
  expect(aalenJohansen(followUp)).toEqual({ initial: 0, times: [2, 4], values: [0.25, 0.75] });
  expect(() => aalenJohansen({ ...followUp, competing: [1, 1, 0, 0] })).toThrow("both have 1 at index 1");
});

test("with no censoring the error is a share's, and a second copy of each person does not shrink it", () => {
  const once = { times: [1, 2, 3, 9], events: [1, 0, 1, 0], competing: [0, 1, 0, 0] };
  expect(riskBy(once, 5)).toEqual({ risk: 0.5, standardError: expect.closeTo(0.25, 12) });
  const twice = (values: number[]) => [...values, ...values];
  const doubled = { times: twice(once.times), events: twice(once.events), competing: twice(once.competing) };
  expect(riskBy(doubled, 5, twice([0, 1, 2, 3])).standardError).toBeCloseTo(0.25, 12);
});

test("in the Brier score, those who were followed make up for one who was censored", () => {
  const followUp = { times: [1, 2, 3, 9], events: [1, 0, 1, 0] };
  expect(brierScore(followUp, 5, [1, 0.9, 0.5, 0.2])).toBeCloseTo((1.5 * 0.25 + 1.5 * 0.04) / 4, 12);
});
