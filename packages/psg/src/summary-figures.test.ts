import { expect, test } from "vitest";
import { wholeNight } from "../../report/src/html/whole-night.fixture.ts";
import { summaryRow } from "./summary-figures.ts";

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
