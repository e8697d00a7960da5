import { type Scoring, STAGES } from "@sleepgate/schemas";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { applyEdit, epochAt, epochGridOf, epochSpan, type Sources, stageOfEpoch } from "./index.ts";

const EMPTY: Scoring = { version: 1, stages: [], events: [], lightsOff: null, lightsOn: null };
const NO_SOURCES: Sources = { lab: EMPTY, sleepgate: EMPTY };

test("staging an epoch changes that epoch alone, on any grid, and leaves the fewest runs", () => {
  const keystroke = fc.record({ epoch: fc.nat(11), stage: fc.constantFrom(...STAGES, null) });
  const property = fc.property(
    fc.constantFrom(0, 7.3, -12.004),
    fc.array(keystroke, { maxLength: 60, size: "max" }),
    (offsetSeconds, keystrokes) => {
      const grid = { offsetSeconds, count: 12 };
      const expected = new Array(12).fill(null);
      let scoring = EMPTY;
      for (const { epoch, stage } of keystrokes) {
        expected[epoch] = stage;
        scoring = applyEdit(scoring, { kind: "stage", span: epochSpan(grid, epoch), stage }, NO_SOURCES);
      }
      expect(expected.map((_, epoch) => stageOfEpoch(scoring.stages, grid, epoch))).toEqual(expected);
      expect(scoring.stages).toHaveLength(expected.filter((stage, i) => stage && stage !== expected[i - 1]).length);
      expect(scoring.stages.every(({ duration }) => duration % 30 === 0)).toBe(true);
    },
  );
  fc.assert(property, { seed: 1 });
});

test("the grid is the lab's, even where its first run is cut short", () => {
  const runs = [
    { stage: "W" as const, onset: 0, duration: 70 },
    { stage: "N1" as const, onset: 70, duration: 60 },
    { stage: "N2" as const, onset: 130, duration: 30 },
  ];
  const grid = epochGridOf(runs, 160);
  expect(grid).toEqual({ offsetSeconds: 10, count: 5 });
  expect([0, 69.9, 70, 999].map((seconds) => epochAt(grid, seconds))).toEqual([0, 1, 2, 4]);
});

test("an event that the lab marked on two channels is deleted once for all", () => {
  const apnea = { type: "apnea" as const, onset: 40, duration: 12 };
  const arousal = { ...apnea, type: "arousal" as const };
  const scoring = { ...EMPTY, events: [apnea, arousal, { ...apnea }] };
  expect(applyEdit(scoring, { kind: "event", before: apnea, after: null }, NO_SOURCES).events).toEqual([arousal]);
  expect(scoring.events).toHaveLength(3);
});
