import { expect, test } from "vitest";
import { fitRegression } from "./regression.ts";

test("each kind of fit finds an answer that can be worked out by hand", () => {
  const line = fitRegression([[1, 2, 3, 4]], { kind: "continuous", values: [3, 5, 7, 9] });
  expect([line.intercept, ...line.coefficients]).toEqual([expect.closeTo(1, 9), expect.closeTo(2, 9)]);

  // The odds are 1 to 3 in one group, and 3 to 1 in the other.
  const odds = fitRegression([[0, 0, 0, 0, 1, 1, 1, 1]], { kind: "binary", events: [1, 0, 0, 0, 1, 1, 1, 0] });
  expect(Math.exp(odds.intercept)).toBeCloseTo(1 / 3, 9);
  expect(Math.exp(odds.coefficients[0])).toBeCloseTo(9, 8);

  // With r as the hazard ratio, the likelihood is r / (2r + 1) / (r + 1).
  const cox = fitRegression([[1, 0, 1]], { kind: "time-to-event", times: [1, 2, 3], events: [1, 1, 0] });
  expect(Math.exp(cox.coefficients[0])).toBeCloseTo(Math.SQRT1_2, 9);
});

test("a ridge shrinks the slope, and leaves the intercept alone", () => {
  const { intercept, coefficients } = fitRegression([[-1, 0, 1]], { kind: "continuous", values: [8, 10, 12] }, [2]);
  expect([intercept, ...coefficients]).toEqual([expect.closeTo(10, 9), expect.closeTo(1, 9)]);
});

test("a constant column gets 0, and changes nothing else", () => {
  const target = { kind: "time-to-event", times: [1, 2, 3], events: [1, 1, 0] } as const;
  const constant = [0.1, 0.1, 0.1];
  const [alone] = fitRegression([[1, 0, 1]], target).coefficients;
  expect(fitRegression([constant, [1, 0, 1]], target).coefficients).toEqual([0, alone]);
  expect(fitRegression([constant], target)).toEqual({ intercept: 0, coefficients: [0], converged: true });
});

test.each([
  { kind: "binary", events: [0, 0, 1, 1] },
  { kind: "time-to-event", times: [4, 3, 2, 1], events: [0, 1, 1, 1] },
] as const)("a column that separates a $kind target has a best fit only with a penalty", (target) => {
  expect(fitRegression([[1, 2, 3, 4]], target).converged).toBe(false);
  expect(fitRegression([[1, 2, 3, 4]], target, [1]).converged).toBe(true);
});

test("columns that repeat each other have a best fit only with a penalty", () => {
  const column = [1.1, 2.3, 2.9, 4.7];
  const columns = [column, column.map((value) => 3 * value)];
  const target = { kind: "continuous", values: [1, 3, 2, 5] } as const;
  expect(fitRegression(columns, target).converged).toBe(false);
  expect(fitRegression(columns, target, [1, 1]).converged).toBe(true);
});
