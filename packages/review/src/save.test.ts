import { BodyPosition, ScoredEventType, type Scoring, STAGES } from "@sleepgate/schemas";
import { alignScoring, completeScoring, readScoring } from "@sleepgate/scoring";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { applyEdit, epochSpan, scoringCsv, scoringEdf } from "./index.ts";
import { compareEvents } from "./marks.ts";

const EMPTY: Scoring = { version: 1, stages: [], events: [], lightsOff: null, lightsOn: null, complete: true };
const milliseconds = (min: number, max: number) => fc.integer({ min, max }).map((count) => count / 1000);

const scorings = fc
  .record({
    offsetSeconds: fc.constantFrom(0, 7.25, -10),
    epochs: fc.array(fc.constantFrom(...STAGES, null), { maxLength: 30 }),
    events: fc.uniqueArray(
      fc.record({
        type: fc.constantFrom(...ScoredEventType.options),
        onset: milliseconds(0, 900_000),
        duration: milliseconds(0, 90_000),
      }),
      { selector: ({ onset }) => onset },
    ),
    lightsOff: fc.option(milliseconds(0, 60_000)),
    lightsOn: fc.option(milliseconds(800_000, 900_000)),
    position: fc.option(fc.constantFrom(...BodyPosition.options)),
  })
  .map(({ offsetSeconds, epochs, events, position, ...lights }) => {
    let scoring: Scoring = { ...EMPTY, ...lights, events: events.sort(compareEvents) };
    if (position) scoring.positions = [{ position, onset: 12.5, duration: 300 }];
    for (const [epoch, stage] of epochs.entries()) {
      const span = epochSpan({ offsetSeconds, count: epochs.length }, epoch);
      scoring = applyEdit(scoring, { kind: "stage", span, stage }, { lab: EMPTY, sleepgate: EMPTY });
    }
    return scoring;
  });

const starts = fc.constantFrom(
  { date: "2024-06-02", seconds: 23 * 3600 + 0.25 },
  { date: null, seconds: 0 },
  { date: null, seconds: null },
);

test("both saved files read back exactly, and borrow nothing from the recording's own annotations", async () => {
  const ownAnnotations = [
    { onset: 0, duration: 30, text: "Sleep stage W" },
    { onset: 5, duration: 20, text: "Obstructive apnea" },
    { onset: 1, duration: null, text: "Lights off" },
  ];
  const property = fc.asyncProperty(scorings, starts, async (scoring, start) => {
    for (const bytes of [await scoringEdf(scoring, start), new TextEncoder().encode(scoringCsv(scoring))]) {
      const read = alignScoring(await readScoring(bytes), start).scoring;
      expect(completeScoring(read, ownAnnotations)).toEqual(scoring);
    }
  });
  await fc.assert(property, { seed: 1 });
});
