import { seededRandom } from "@sleepgate/edf-core";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { percentileInterval, resamplePeople, splitByPerson } from "./resampling.ts";

test("every row is tested once, and never by a fit that saw its person", () => {
  const people = fc.array(fc.integer({ min: 0, max: 20 }), { minLength: 1, maxLength: 60 });
  const property = fc.property(people, fc.integer(), (personOf, seed) => {
    const splits = splitByPerson(personOf, null, 5, seededRandom(seed));
    expect(splits.flatMap(({ test }) => test).sort((a, b) => a - b)).toEqual([...personOf.keys()]);
    for (const { train, test } of splits) {
      const trained = new Set(train.map((row) => personOf[row]));
      expect(test.filter((row) => trained.has(personOf[row]))).toEqual([]);
    }
  });
  fc.assert(property, { seed: 1 });
});

test("ten events among a hundred people give each of five folds two", () => {
  const people = Array.from({ length: 100 }, (_, row) => row);
  const events = people.map((row) => Number(row < 10));
  const counts = splitByPerson(people, events, 5, seededRandom(1)).map(
    ({ test }) => test.filter((row) => events[row]).length,
  );
  expect(counts).toEqual([2, 2, 2, 2, 2]);
});

test("a resample draws whole people, and the seed decides which", () => {
  const draw = (seed: number) =>
    Array.from(resamplePeople([7, 7, 8, 9], 20, seededRandom(seed)), (counts) => [...counts]);
  for (const [first, second, ...others] of draw(1)) {
    expect(second).toBe(first);
    expect(first + others[0] + others[1]).toBe(3);
  }
  expect(draw(1)).toEqual(draw(1));
  expect(draw(2)).not.toEqual(draw(1));
});

test("an interval holds the middle 95%, unless the figure is too often undefined", () => {
  const values = Array.from({ length: 199 }, (_, i) => i + 1);
  expect(percentileInterval(values)).toEqual([5, 195]);
  expect(percentileInterval(values.map((value) => (value > 180 ? Number.NaN : value)))).toBeNull();
});
