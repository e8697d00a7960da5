import * as fc from "fast-check";
import { expect, test } from "vitest";
import { concordance, weightedConcordance } from "./concordance.ts";

test("a night censored at an event's time outlives it, and two events at one time do not compare", () => {
  expect(concordance({ times: [1, 1], events: [1, 0] }, [2, 1])).toBe(1);
  expect(concordance({ times: [1, 1], events: [1, 1] }, [2, 1])).toBeNaN();
  expect(concordance({ times: [1, 2], events: [0, 1] }, [2, 1])).toBeNaN();
  expect(concordance({ times: [1, 2, 3], events: [1, 1, 0] }, [0.9, 0.1, 0.5])).toBe(2 / 3);
});

test("it equals a count of every pair, whatever the ties and however often a row counts", () => {
  const few = (max: number) => fc.integer({ min: 0, max });
  const rows = fc.array(fc.record({ time: few(4), event: few(1), score: few(5), count: few(3) }), { maxLength: 30 });
  const property = fc.property(rows, (all) => {
    let concordant = 0;
    let comparable = 0;
    for (const first of all.filter(({ event }) => event)) {
      for (const later of all.filter(({ time, event }) => time > first.time || (time === first.time && !event))) {
        comparable += first.count * later.count;
        concordant += (first.count * later.count * (Math.sign(first.score - later.score) + 1)) / 2;
      }
    }
    const column = (key: keyof (typeof all)[0]) => Int32Array.from(all, (row) => row[key]);
    const weighted = weightedConcordance({ times: column("time"), events: column("event") }, column("score"));
    expect(weighted(column("count"))).toBe(concordant / comparable);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
