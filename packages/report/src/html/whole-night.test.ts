import type { Result } from "@sleepgate/schemas";
import { expect, test } from "vitest";
import { renderReportBody } from "./report.ts";
import { wholeNight } from "./whole-night.fixture.ts";

const night = wholeNight();
const readable = (parts: Partial<Result>) =>
  renderReportBody({ ...night, ...parts })
    .replace(/<[^>]*>/g, " ")
    .replace(/\s+/g, " ");

test.each([
  "Arousal index 14.2 /h Ending a breathing event 8.0 /h",
  "automatic and little tested",
  "Sleepgate found 6 arousals and the lab 4",
  "PLM index 17.5 per hour of sleep",
  "C4-M1 2.00 0.50 1.50 0.90 41 13.2",
  "C4-M1 5.00 120 240 −20 0.40",
  "1 22:50 70.0 18.0",
  "Atonia index 0.93",
])("the report says: %s", (text) => {
  expect(readable({})).toContain(text);
});

test("it compares our spindles and desaturations with the lab's", () => {
  const { agreement } = night.arousals;
  const channels = night.spindles.channels.map((channel) => ({ ...channel, agreement }));
  const text = readable({ spindles: { ...night.spindles, channels }, oximetry: { ...night.oximetry, agreement } });
  expect(text).toMatch(/found 6 desaturations and the lab 4.*found 6 spindles and the lab 4/);
});

test("a missing section gives its reason once, in its own place", () => {
  const text = readable({ spindles: null, warnings: [{ code: "no-spindles", message: "No N2." }] });
  expect(text).toContain("Spindles No N2.");
  expect(text.split("No N2.")).toHaveLength(2);
});

test("it says which rules and whose arousals were used", () => {
  const added = {
    rules: "child",
    severity: "severe",
    eventsPerHourWithArousals: 13,
    arousalSource: "sleepgate",
  } as const;
  const text = readable({ breathing: { ...night.breathing, ...added } });
  for (const part of [
    "severe for a child",
    "Rules Child: classes from 1, 5 and 10",
    "The arousals are Sleepgate’s own",
  ]) {
    expect(text).toContain(part);
  }
});

test("the heart is given for sleep first", () => {
  const asleep = { ...night.heart, meanRate: 54, minutes: 400 };
  const text = readable({ heart: { ...night.heart, asleep, byStage: { N2: asleep } } });
  expect(text).toContain("Heart rate 54 mean asleep");
  expect(text).toMatch(/Asleep 400 54\.0 .* N2 400 .* Mean rate 62\.0/);
});

test("a day with no lights shows no efficiency and no latency to sleep", () => {
  const figures = /Sleep efficiency|Efficiency|Sleep onset latency/;
  expect(readable({})).toMatch(figures);
  expect(readable({ sleep: { ...night.sleep, lightsUnknown: true } })).not.toMatch(figures);
});
