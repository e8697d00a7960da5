import type { ScoredEventType } from "@sleepgate/schemas";
import { expect, test } from "vitest";
import { type EventFilter, eventStops, type Mark, neighbourOf, type Source } from "./index.ts";

function mark(type: ScoredEventType, onset: number, source: Source): Mark {
  return { event: { type, onset, duration: 15 }, isScored: source === "lab", sources: [source] };
}

const MARKS = [
  mark("apnea", 10, "lab"),
  mark("hypopnea", 12, "sleepgate"),
  mark("arousal", 24, "lab"),
  mark("hypopnea", 100, "sleepgate"),
  mark("central-apnea", 200, "lab"),
];

test.each<[EventFilter, number[]]>([
  ["breathing", [10, 100, 200]],
  ["disputed", [100, 200]],
  ["arousal", [24]],
  ["all", [10, 24, 100, 200]],
])("the stops for %s visit each event once", (filter, onsets) => {
  expect(eventStops(MARKS, filter).map(({ event }) => event.onset)).toEqual(onsets);
});

test("the next stop is found from a time, from an event, and from one that was deleted", () => {
  const stops = eventStops(MARKS, "breathing");
  expect(neighbourOf(stops, 100, 1)).toBe(stops[1]);
  expect(neighbourOf(stops, stops[1].event, 1)).toBe(stops[2]);
  expect(neighbourOf(stops, mark("apnea", 50, "lab").event, -1)).toBe(stops[0]);
  expect(neighbourOf(stops, stops[2].event, 1)).toBeUndefined();
});
