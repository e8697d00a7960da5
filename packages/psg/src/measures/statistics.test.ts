import { seededRandom } from "@sleepgate/edf-core";
import { expect, it } from "vitest";
import { median, quantile, quantileAmong, runningMedian, sorted } from "./statistics.ts";

it("a running median is the median of each window, ties and all", () => {
  const random = seededRandom(1);
  const levels = Float32Array.from({ length: 300 }, () => Math.floor(8 * random.uniform()));
  const expected = levels.slice(0, -8).map((_, i) => median(levels.subarray(i, i + 9)));
  expect(runningMedian(levels, 4).subarray(4, -4)).toEqual(expected);
  expect([...runningMedian(Float32Array.of(5, 5, Number.NaN, 5, 5), 1)]).toEqual([5, 5, Number.NaN, 5, 5]);
});

it("a quantile by selection is that by sorting, with ties and NaNs", () => {
  const random = seededRandom(2);
  for (let length = 0; length < 200; length++) {
    const values = Array.from({ length }, () => (random.uniform() < 0.1 ? Number.NaN : Math.floor(9 * random.noise())));
    for (const share of [0, 1 / 3, 0.5, 1]) expect(quantileAmong(values, share)).toBe(quantile(sorted(values), share));
  }
});
