import { expect, test } from "vitest";
import { nightResult } from "../../report/src/html/night.fixture.ts";
import { wholeNight } from "../../report/src/html/whole-night.fixture.ts";
import { summaryRow } from "./summary-figures.ts";

test("a night's row has the index's range and parts, and our events against the lab's", () => {
  const { breathing, ...rest } = nightResult();
  const added = {
    eventsPerHourRange: [11.14, 19],
    eventsPerHourWithArousals: 13,
    supineEventsPerHour: 20,
    nonSupineEventsPerHour: 7,
    agreement: { scoredCount: 10, foundCount: 8, matchedCount: 6, sensitivity: 0.6, precision: 0.75, f1: 0.6667 },
  };
  expect(summaryRow({ ...rest, breathing: breathing && { ...breathing, ...added } })).toMatchObject({
    ahi: 11.14,
    ahi_upper: 19,
    severity_range: "mild to moderate",
    ahi_with_arousals: 13,
    ahi_supine: 20,
    ahi_non_supine: 7,
    event_sensitivity: 0.6,
    event_precision: 0.75,
    event_f1: 0.6667,
  });
});

test("an older result leaves those cells empty", () => {
  expect(summaryRow(nightResult())).toMatchObject({ severity: "mild", severity_range: null, event_f1: null });
});

test("a night's row has its arousals, legs, main channel's waves, cycles and atonia", () => {
  expect(summaryRow(wholeNight())).toMatchObject({
    arousal_index: 14.2,
    plm_index: 17.5,
    spindle_channel: "C4-M1",
    fast_spindles_per_min: 1.5,
    coupling_phase_deg: -20,
    sleep_cycles: 1,
    rem_atonia_index: 0.93,
  });
});

test("a day with no lights has no efficiency and no latency to sleep", () => {
  const night = wholeNight();
  const row = summaryRow({ ...night, sleep: { ...night.sleep, lightsUnknown: true } });
  expect(row).toMatchObject({ total_sleep_min: 419.5, efficiency_percent: null, onset_latency_min: null });
});
