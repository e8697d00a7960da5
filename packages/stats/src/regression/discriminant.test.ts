import { expect, test } from "vitest";
import { addClassSums, classSumsOf, fitDiscriminant } from "./discriminant.ts";

const columnsOf = (...columns) => columns.map((values) => Float64Array.from(values));

test("gives the scores that are worked out by hand, and none for a class without rows", () => {
  // The means are 1 and 5 and the variance is 1, which a penalty of 1 doubles.
  const [low, absent, high] = fitDiscriminant(classSumsOf(columnsOf([0, 2, 4, 6]), [0, 0, 2, 2], 3), 1);
  expect(absent).toBeNull();
  expect(low.coefficients[0]).toBeCloseTo(0.5, 12);
  expect(low.intercept).toBeCloseTo(Math.log(0.5) - 0.25, 12);
  expect(high.coefficients[0]).toBeCloseTo(2.5, 12);
  expect(high.intercept).toBeCloseTo(Math.log(0.5) - 6.25, 12);
});

test("the sums of two batches are those of their rows together", () => {
  const first = classSumsOf(columnsOf([1, 2], [3, 5]), [0, 1], 2);
  const second = classSumsOf(columnsOf([4, 7, 1], [0, 2, 9]), [1, 1, 0], 2);
  const together = classSumsOf(columnsOf([1, 2, 4, 7, 1], [3, 5, 0, 2, 9]), [0, 1, 1, 1, 0], 2);
  expect(addClassSums(first, second)).toEqual(together);
});

test("a column that never varies does no harm", () => {
  const formulas = fitDiscriminant(classSumsOf(columnsOf([3, 3, 3]), [0, 1, 1], 2), 0.1);
  expect(formulas[1].intercept - formulas[0].intercept).toBeCloseTo(Math.log(2), 6);
});
