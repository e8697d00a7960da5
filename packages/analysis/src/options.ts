import type { AnalysisOptions, Progress, Scoring } from "@sleepgate/schemas";
import type { Scorer } from "@sleepgate/scorer";
import type { Model } from "@sleepgate/sleepfm";
import type { Cohort } from "./model/cohort.ts";

/** The user's choices, with the files that they name already read. */
export interface AnalyzeOptions extends AnalysisOptions {
  model: Model | null;
  /** By default, whatever the recording's own annotations hold. */
  scoring?: Scoring;
  cohort?: Cohort;
  /** Adds `learned`. It must have been checked against the model. */
  scorer?: Scorer;
  /** Keep the conditioned signals, which take about as much memory as the file. */
  keepInputs?: boolean;
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}
