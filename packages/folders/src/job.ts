import type { Edf } from "@sleepgate/edf-core";
import type { AnalysisOptions, Progress, Result, Scoring } from "@sleepgate/schemas";
import type { Scan } from "./scan.ts";
import type { Search } from "./search.ts";

/** One recording, opened, with its own options and scoring. */
export interface Night {
  edf: Edf;
  options: AnalysisOptions;
  scoring?: Scoring;
  onProgress(progress: Progress): void;
}

/** Contents by file name. */
export type Files = Record<string, string | Uint8Array>;

export interface Processed {
  result: Result;
  /** What to write beside result.json. It is not called when nothing is written. */
  files(): Promise<Files>;
}

/** How far a run over nights has come. `fraction` is of the whole run, and `step` is of the current night. */
export interface FolderProgress extends Progress {
  /** The current night's file. */
  file: string;
  /** Its place in the run, from 1. */
  position: number;
  /** How many nights the run has. */
  total: number;
}

/** A run over nights. It knows nothing of how a night is analysed, so that a service can do that as well as this machine. */
export interface Job extends Search {
  /** The results folder. Without it, nothing is written. */
  out?: string;
  /** Do again the nights that are already done. */
  force?: boolean;
  options: AnalysisOptions;
  /** Whatever else the results depend on, such as the model. When it changes, earlier results are stale. */
  settings: unknown;
  process(night: Night): Promise<Processed>;
  signal?: AbortSignal;
  onScan?(scan: Scan): void;
  onProgress?(progress: FolderProgress): void;
  onWarning?(message: string): void;
}
