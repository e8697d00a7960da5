import type { InputError } from "@sleepgate/edf-core";
import type { NightRow, UnusedFile } from "@sleepgate/nights";
import type { Unreadable } from "./files.ts";

/** A night that is to be analysed. Its paths can be opened as they are. */
export interface Found extends NightRow {
  /** For people: its first recording's path below the folder that was given, or else as it was typed. */
  name: string;
  /** Its recordings' real paths, which are the same for every spelling. The ledger knows it by the first. */
  sources: string[];
  /** Given on the command line, as opposed to found in a folder or listed in a table. */
  isNamed?: boolean;
  /** Its results folder must have this very name. Any other id gets a number if it is taken. */
  isIdGiven?: boolean;
  /** Another row of its table has the same recording, as the halves of a split night do. */
  isRepeated?: boolean;
  /** A table's other columns, under their headings. */
  columns?: Record<string, string>;
  joinedBecause?: string;
  /** What is wrong with its recording, which will be said again when that is opened. */
  fault?: string;
  /** What is wrong with its row of the demographics. */
  refusal?: InputError;
}

/** The nights of a run, and how they were put together. */
export interface Finds {
  nights: Found[];
  unused: UnusedFile[];
  unreadable: Unreadable[];
  /** What was decided, where it is no guess. */
  notes: string[];
  warnings: string[];
}
