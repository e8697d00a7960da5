import { expect, test } from "vitest";
import { nightResult } from "../../../packages/report/src/html/night.fixture.ts";
import { summaryLines } from "./summary.ts";

test("the summary gives the index's range and parts, and our events against the lab's", () => {
  const { breathing, ...rest } = nightResult();
  const added = {
    eventsPerHourRange: [11.14, 19],
    offPapEventsPerHour: 30,
    onPapEventsPerHour: 0,
    agreement: { scoredCount: 4, foundCount: 0, matchedCount: 0, sensitivity: 0, precision: null, f1: 0 },
  };
  const text = summaryLines({ ...rest, breathing: breathing && { ...breathing, ...added } }).join("\n");
  expect(text).toContain("11.1 events per hour of sleep, perhaps up to 19 (mild to moderate)");
  expect(text).toMatch(/Other indices +off PAP 30, on PAP 0\nLab's events +sensitivity 0, F1 0\n/);
});

test("an older result has its index alone", () => {
  expect(summaryLines(nightResult()).join("\n")).toContain("11.1 events per hour of sleep (mild)\nOxygen");
});
