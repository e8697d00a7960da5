import type { Result } from "@sleepgate/schemas";
import type { SummaryRow } from "./ledger.ts";

export interface Place {
  /** Its id in a table of nights, or else the one that a scan would give it. */
  id: string;
  /** The recording's path below the folder that was given, or else as it was given. */
  file: string;
  /** A path by which the recording can be opened. */
  path: string;
  /** The paths of all its files, of which `file` and `path` are the first. A night may be joined from several. */
  recordings: string[];
  /** Its place in the run, from 1. */
  position: number;
  /** How many nights the run has. */
  total: number;
}

/** What a night has once it is analysed. */
export interface Finished {
  /** "skipped" means that `out` already held this night's result, from the same inputs. */
  status: "done" | "skipped";
  /** A skipped night's result is read from disk when it is first asked for. */
  readonly result: Result;
  /** The night's figures under their headings in summary.csv. */
  summary: SummaryRow;
  /** Where its files are, if `out` was given. */
  folder?: string;
  error?: undefined;
}

export interface Failed {
  status: "failed";
  /** An `InputError` when the fault lies in the night's files. */
  error: Error;
  result?: undefined;
  summary?: undefined;
  folder?: undefined;
}

export type Ending = Finished | Failed;

/** What became of one night of a folder. `status` tells whether it has a `result` or an `error`. */
export type NightOutcome = Place & Ending;
