import { expect, test } from "vitest";
import { binaryClasses, classesAtHorizon, roc } from "./roc.ts";

test("the area is the share of pairs in the right order, with ties as half", () => {
  const classes = binaryClasses([0, 0, 1, 1]);
  expect(roc(classes, [0.1, 0.4, 0.35, 0.8]).area).toBe(0.75);
  expect(roc(classes, [1, 2, 2, 3]).area).toBe(0.875);
  expect(roc(binaryClasses([1, 1]), [1, 2]).area).toBeNaN();
});

test("a row censored before the horizon is neither case nor control, and later cases make up for it", () => {
  const { cases, controls } = classesAtHorizon({ times: [1, 2, 3, 5, 6], events: [1, 0, 1, 1, 0] }, 4);
  expect(Array.from(cases)).toEqual([1, 0, expect.closeTo(4 / 3, 12), 0, 0]);
  expect(Array.from(controls)).toEqual([0, 0, 0, 1, 1]);
});
