import { expect, test } from "vitest";
import * as stats from "./index.ts";

const followUp = { times: [1, 2, 3], events: [1, 0, 1] };

test.each([
  ["events has 2 at index 1", () => stats.kaplanMeier({ ...followUp, events: [1, 2, 1] })],
  ["times has NaN at index 2", () => stats.kaplanMeier({ ...followUp, times: [1, 2, Number.NaN] })],
  ["events has 2 values, where 3 are needed", () => stats.classesAtHorizon({ ...followUp, events: [1, 0] }, 1)],
  ["scores has 2 values", () => stats.concordance(followUp, [1, 2])],
  ["scores has null at index 0", () => stats.breslowHazard(followUp, [null, 1, 2] as never)],
  ["scores has 1 value", () => stats.roc(stats.binaryClasses([0, 1]), [1])],
  ["labels has 2 at index 1", () => stats.binaryClasses([1, 2])],
  ["predicted has 1 value", () => stats.rSquared([1, 2], [1])],
  ["columns[0] has NaN", () => stats.fitRegression([[1, Number.NaN]], { kind: "binary", events: [0, 1] })],
  ["events has 2", () => stats.fitRegression([[1, 2]], { kind: "binary", events: [1, 2] })],
  ["penalties has 2 values", () => stats.fitRegression([[1, 2]], { kind: "continuous", values: [1, 2] }, [1, 1])],
])("a column that would give a wrong figure is refused: %s", (message, call) => {
  expect(call).toThrow(message);
});
