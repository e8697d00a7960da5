import type { Edf } from "@sleepgate/edf-core";
import type { AnalysisOptions, Progress, Result, Scoring } from "@sleepgate/schemas";
import type { Found } from "./found.ts";
import type { Scan } from "./scan.ts";
import type { ScoringChoices } from "./scorings.ts";
import type { Search } from "./search.ts";
import type { Shard } from "./shard.ts";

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

/** A night to analyse. It is plain data, so that another process can be given it. */
export interface Task {
  found: Found;
  options: AnalysisOptions;
  scorings: ScoringChoices;
  wantsFiles: boolean;
}

export interface TaskListener {
  onProgress(progress: Progress): void;
  onWarning(message: string): void;
}

export interface Analysed {
  result: Result;
  files: Files;
}

/** Workers that analyse several nights at once. */
export interface Crew extends AsyncDisposable {
  /** `analyse` is never called for more nights at a time. */
  size: number;
  analyse(task: Task, listener: TaskListener): Promise<Analysed>;
}

/** A run over nights. It knows nothing of how a night is analysed, so that a service can do that as well as this machine. */
export interface Job extends Search {
  /** The results folder. Without it, nothing is written. */
  out?: string;
  /** Do again the nights that are already done. */
  force?: boolean;
  /** Take only this share of the nights. */
  shard?: Shard;
  options: AnalysisOptions;
  /** Whatever else the results depend on, such as the model. When it changes, earlier results are stale. */
  settings: unknown;
  process(night: Night): Promise<Processed>;
  /** Gives a crew for a run's nights, in place of `process`. `signal` ends what the crew is doing. */
  hire?(nightCount: number, signal: AbortSignal): Crew;
  signal?: AbortSignal;
  onScan?(scan: Scan): void;
  onProgress?(progress: FolderProgress): void;
  onWarning?(message: string): void;
}
