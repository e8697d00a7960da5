import { expect, test } from "vitest";
import { errorsOf, verdictOn } from "./verdict.ts";

const errors = (both: number, onlyLab: number, onlyOurs: number, neither: number) =>
  errorsOf([
    [neither, onlyOurs],
    [onlyLab, both],
  ]);

test("the errors give Cohen's kappa", () => {
  // 70% agree where chance gives 50%, which is a kappa of 0.4.
  expect(errors(20, 5, 10, 15)).toEqual({ made: 15, byChance: 25 });
});

test("skill is kept only if it beats the baseline", () => {
  expect([true, false].map((beats) => verdictOn([errors(20, 5, 10, 15)], beats))).toEqual(["learned", "no-better"]);
});

test("knowing only which nights are busy is chance, and so is having nothing to count", () => {
  expect(verdictOn([errors(81, 9, 9, 1), errors(1, 9, 9, 81)], true)).toBe("chance");
  expect(verdictOn([errors(0, 0, 0, 100)], true)).toBe("chance");
});
