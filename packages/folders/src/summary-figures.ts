import { describeSeverity, type Result, STAGES } from "@sleepgate/schemas";
import type { SummaryRow } from "./ledger.ts";

type Column = (result: Result) => SummaryRow[string] | undefined;

const FIGURES: Record<string, Column> = {
  recording_hours: ({ recording }) => Math.round(recording.durationSeconds / 3.6) / 1000,
  weights: ({ model }) => model?.weights,
  age: ({ model }) => model?.demographics.age,
  sex: ({ model }) => model?.demographics.sex,
  stage_source: ({ sleep }) => sleep?.source,
  time_in_bed_min: ({ sleep }) => sleep?.timeInBedMinutes,
  total_sleep_min: ({ sleep }) => sleep?.totalSleepMinutes,
  efficiency_percent: ({ sleep }) => sleep?.efficiencyPercent,
  onset_latency_min: ({ sleep }) => sleep?.onsetLatencyMinutes,
  rem_latency_min: ({ sleep }) => sleep?.remLatencyMinutes,
  waso_min: ({ sleep }) => sleep?.wakeAfterOnsetMinutes,
  ...Object.fromEntries(
    STAGES.map((stage): [string, Column] => [`${stage.toLowerCase()}_min`, ({ sleep }) => sleep?.stageMinutes[stage]]),
  ),
  awakenings: ({ sleep }) => sleep?.awakenings,
  kappa: ({ agreement }) => agreement?.kappa,
  ahi: ({ breathing }) => breathing?.eventsPerHour,
  ahi4: ({ breathing }) => breathing?.eventsPerHour4,
  ahi_per_hour_of: ({ breathing }) => breathing?.perHourOf,
  severity: ({ breathing }) => breathing?.severity,
  scored_ahi: ({ scoredEvents }) => scoredEvents?.eventsPerHour,
  scored_arousal_index: ({ scoredEvents }) => scoredEvents?.arousalsPerHour,
  odi3: ({ oximetry }) => oximetry?.odi3,
  odi4: ({ oximetry }) => oximetry?.odi4,
  spo2_mean: ({ oximetry }) => oximetry?.mean,
  spo2_nadir: ({ oximetry }) => oximetry?.nadir,
  below90_min: ({ oximetry }) => oximetry?.minutesBelow90,
  hypoxic_burden: ({ oximetry }) => oximetry?.hypoxicBurden,
  heart_rate: ({ heart }) => heart?.meanRate,
  sdnn_ms: ({ heart }) => heart?.sdnnMs,
  rmssd_ms: ({ heart }) => heart?.rmssdMs,
  lf_hf: ({ heart }) => heart?.lfHfRatio,
  warnings: ({ warnings }) => [...new Set(warnings.map(({ code }) => code))].join(" "),
  sha256: ({ recording }) => recording.sha256,
  // New columns go last, so that a script that counts columns keeps working.
  ahi_upper: ({ breathing }) => breathing?.eventsPerHourRange?.[1],
  severity_range: ({ breathing }) => breathing?.eventsPerHourRange && describeSeverity(breathing),
  ahi_with_arousals: ({ breathing }) => breathing?.eventsPerHourWithArousals,
  ahi_supine: ({ breathing }) => breathing?.supineEventsPerHour,
  ahi_non_supine: ({ breathing }) => breathing?.nonSupineEventsPerHour,
  ahi_off_pap: ({ breathing }) => breathing?.offPapEventsPerHour,
  ahi_on_pap: ({ breathing }) => breathing?.onPapEventsPerHour,
  event_sensitivity: ({ breathing }) => breathing?.agreement?.sensitivity,
  event_precision: ({ breathing }) => breathing?.agreement?.precision,
  event_f1: ({ breathing }) => breathing?.agreement?.f1,
  irregular_rhythm_share: ({ heart }) => heart?.irregularShare,
  wide_beat_share: ({ heart }) => heart?.wideBeatShare,
};

export const FIGURE_HEADINGS = Object.keys(FIGURES);

export function summaryRow(result: Result): SummaryRow {
  return Object.fromEntries(Object.entries(FIGURES).map(([name, figureOf]) => [name, figureOf(result) ?? null]));
}
