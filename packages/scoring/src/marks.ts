import type { Start } from "@sleepgate/edf-core";
import type { ScoringDoubt, ScoringFindings } from "@sleepgate/schemas";

/** Seconds, or a cell as it was written: "90.5", "11:45:30 PM", "11.03.2019 23:45:30,000". */
export type Time = number | string;

/** One row of a scoring, as its file has it. */
export interface Mark {
  /** "stage" and "event" where the layout says which it is, and "any" where only the label does. */
  kind: "stage" | "event" | "any";
  label: string;
  onset: Time;
  /** With neither a duration nor an end, a stage or a position lasts until the next. */
  duration?: Time | null;
  end?: Time;
  line?: number;
}

/** A mark in seconds from its file's start. */
export interface PlacedMark extends Mark {
  onset: number;
  duration: number | null;
}

export interface Suggestion {
  coding: string;
  /** A file may have been renumbered and have kept its name, so a name can be overruled by the numbers. */
  by: "name" | "title";
}

/** What a reader finds. Times, numbers and words are left as they are, and are made sense of in `interpret.ts`. */
export interface Marks {
  rows: Mark[];
  /** The moment that the file counts from. */
  start?: Start | string;
  /** For a file without times, whose onsets count epochs from 0: by their written numbers, or by their lines alone. */
  countedBy?: "number" | "line";
  /** The epoch that such a file usually has, if not 30 s. */
  usualEpochSeconds?: number;
  /** For a device that stamps each event with its end. */
  eventTimes?: "end";
  /** What bare numbers mean in this format, written as `stageNumbers` is. */
  numbering?: string;
  /** What they mean if the file is what its name or its title suggests. */
  suggestedNumbering?: Suggestion;
  doubts?: ScoringDoubt[];
  findings?: ScoringFindings;
}

/** A text file, or one sheet of a workbook. */
export interface Source {
  /** Without its folders. */
  name: string;
  text: string;
  /** The texts of the BIDS sidecars that apply to it, the nearest last. */
  sidecars: string[];
  stageColumn?: string;
  /** Puts a lab's own word into ours, for a reader that must look at labels to find its way. */
  relabel(label: string): string;
}

/** One program's layout. */
export interface Reader {
  format: "nsrr" | "profusion" | "xml" | "table" | "list";
  /** Left out for a layout that many programs write. */
  program?: string;
  /** Null for a file that is not this reader's. */
  read(source: Source): Promise<Marks | null>;
}

/** What helps to read a scoring, of the recording that it belongs to. */
export interface RecordingTime {
  start: Start;
  duration: number;
  /** That of its slowest signal, by which a WFDB annotation file counts time. */
  frameRateHz?: number;
}
