import type { ScoringChoices } from "./scorings.ts";

/** Where a run's nights are, and how they are put together. */
export interface Search {
  /** Recordings, folders of them, or one table of nights. */
  paths: string[];
  /** The paths are the files of one recording. */
  isOneNight?: boolean;
  /** Take only the night with this id. */
  night?: string;
  /** The path of a table of ages and sexes. */
  demographics?: string;
  /** The heading of its column that names the nights. */
  idColumn?: string;
  scorings: ScoringChoices;
}
