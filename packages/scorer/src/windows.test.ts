import { expect, test } from "vitest";
import { greatestOver, leastOver, meanOver } from "./windows.ts";

const VALUES = Float32Array.of(1, 3, Number.NaN, 8);

test("a window holds both its ends, and passes over what is unknown or outside", () => {
  expect([...meanOver(VALUES, -1, 1)]).toEqual([2, 2, 5.5, 8]);
  expect([...greatestOver(VALUES, 1, 2)]).toEqual([3, 8, 8, Number.NaN]);
  expect([...leastOver(VALUES, -2, -1)]).toEqual([Number.NaN, 1, 1, 3]);
});
