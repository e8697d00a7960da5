import { expect, test } from "vitest";
import { limitsOfAgreement, quantile, rSquared } from "./summaries.ts";

test("quantiles are R's default ones", () => {
  expect([0, 0.25, 0.5, 0.75, 1].map((share) => quantile([1, 2, 4, 8], share))).toEqual([1, 1.75, 3, 5, 8]);
});

test("R² is negative when the mean does better, and a weight counts as copies of a row", () => {
  expect(rSquared([1, 2, 3], [3, 2, 1])).toBe(-3);
  expect(rSquared([1, 2, 4], [1, 3, 3], [2, 1, 1])).toBeCloseTo(rSquared([1, 1, 2, 4], [1, 1, 3, 3]), 12);
});

test("the limits of agreement lie 1.96 standard deviations from the bias", () => {
  expect(limitsOfAgreement([-1, 1, 3])).toEqual({ bias: 1, lower: expect.closeTo(-2.92), upper: expect.closeTo(4.92) });
});
