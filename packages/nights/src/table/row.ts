import type { AnalysisOptions } from "@sleepgate/schemas";

/** A later format will say so in a column of this name. A table without it is of the first. */
export const VERSION_HEADING = "table_version";
export const TABLE_VERSION = 1;

/** One night in a table of nights. */
export interface NightRow extends Pick<AnalysisOptions, "age" | "sex" | "from" | "to"> {
  /** The name of its results folder. */
  id: string;
  /** One file, or several that are joined into one recording. */
  recordings: string[];
  /** The files of its scoring. With none, the recording's own annotations are read. */
  scorings: string[];
  /** The same for all of one person's nights. */
  person?: string;
}

export interface TableNight extends NightRow {
  line: number;
  /** As opposed to made from its recording's name. */
  isIdGiven: boolean;
  /** The table's other columns, under their headings. */
  columns: Record<string, string>;
}
