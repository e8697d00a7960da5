import type { Weights } from "@sleepgate/schemas";

/** What the index of a results folder shows of one night. */
export interface IndexNight {
  /** Its figures under their headings in summary.csv. */
  row: Record<string, string | number | null>;
  /** Its report's path from the index, if it has one. */
  report: string[] | null;
  model: { id: string; weights: Weights } | null;
  /** Epochs by the lab's stage and the model's. */
  confusion: number[][] | null;
  /** Sleepgate's apnea-hypopnea index and the lab's, where both count the same events per hour of the same thing. */
  indices: { own: number; scored: number } | null;
}

/** A column of summary.csv that the index shows. */
export interface Figure {
  key: string;
  title: string;
  unit: string;
  digits: number;
}

export const FIGURES: Figure[] = [
  { key: "age", title: "Age", unit: "years", digits: 0 },
  { key: "recording_hours", title: "Length", unit: "h", digits: 1 },
  { key: "total_sleep_min", title: "Sleep", unit: "min", digits: 0 },
  { key: "efficiency_percent", title: "Efficiency", unit: "%", digits: 1 },
  { key: "ahi", title: "AHI", unit: "per hour", digits: 1 },
  { key: "scored_ahi", title: "Lab’s AHI", unit: "per hour", digits: 1 },
  { key: "odi3", title: "ODI 3%", unit: "per hour", digits: 1 },
  { key: "spo2_nadir", title: "Lowest SpO₂", unit: "%", digits: 0 },
  { key: "heart_rate", title: "Heart rate", unit: "per min", digits: 0 },
  { key: "kappa", title: "Staging κ", unit: "", digits: 2 },
];

/** The figure in each night that has it. */
export function valuesOf(nights: IndexNight[], { key }: Figure): number[] {
  return nights.map(({ row }) => row[key]).filter((value) => typeof value === "number");
}
