import type { Labels } from "./labels.ts";

export interface ScoringOptions {
  /** What bare numbers mean: "aasm" (4 is REM), "rk" (4 is deep sleep, 5 is REM), or a list such as "5=W,4=REM". */
  stageNumbers?: string;
  /** The heading of a table's column of stages. */
  stageColumn?: string;
  /** For stages that have no time of their own. By default the usual epoch that fits the recording, or else 30. */
  epochSeconds?: number;
  /** ResMed's devices stamp each event with its end. */
  eventTimes?: "start" | "end";
  /** What a lab's own words mean, as in `{ Vaken: "W", Kaffepaus: null }`. */
  labels?: Labels;
}
