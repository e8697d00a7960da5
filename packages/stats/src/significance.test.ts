import { expect, test } from "vitest";
import { falseDiscoveryRates, normalTail, shareInterval } from "./significance.ts";

// The expected values are those of R's pnorm, p.adjust and prop.test.
test.each([
  [-1, 0.841344746068543],
  [0, 0.5],
  [1.959963984540054, 0.025],
  [2, 0.0227501319481792],
  [8, 6.22096057427178e-16],
])("the normal tail beyond %d is exact", (z, tail) => {
  expect(normalTail(z) / tail).toBeCloseTo(1, 11);
});

test("a q is never above that of a larger p", () => {
  const expected = [0.16 / 3, 0.04, 0.16 / 3, 0.6].map((q) => expect.closeTo(q, 12));
  expect(falseDiscoveryRates([0.04, 0.01, 0.03, 0.6])).toEqual(expected);
});

test("a share of none still has an interval", () => {
  expect(shareInterval(0, 10)).toEqual([expect.closeTo(0, 12), expect.closeTo(0.2775328, 6)]);
});
