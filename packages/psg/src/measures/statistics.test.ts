import { seededRandom } from "@sleepgate/edf-core";
import { expect, it } from "vitest";
import { median, runningMedian } from "./statistics.ts";

it("a running median is the median of each window, ties and all", () => {
  const random = seededRandom(1);
  const levels = Float32Array.from({ length: 300 }, () => Math.floor(8 * random.uniform()));
  const expected = levels.slice(0, -8).map((_, i) => median(levels.subarray(i, i + 9)));
  expect(runningMedian(levels, 4).subarray(4, -4)).toEqual(expected);
  expect([...runningMedian(Float32Array.of(5, 5, Number.NaN, 5, 5), 1)]).toEqual([5, 5, Number.NaN, 5, 5]);
});
