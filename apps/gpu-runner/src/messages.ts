import type { Artifact, Job, Progress, Result } from "@sleepgate/schemas";
import type { ModelSettings } from "./settings.ts";

/** The child's one argument, as JSON. */
export interface Setup extends ModelSettings {
  parentPid: number;
  /** Removed if the parent dies. */
  workspace: string;
}

export interface Task extends Pick<Job, "options" | "scoring"> {
  recording: string;
  /** Where the artifacts go. */
  folder: string;
}

export interface Analysed {
  result: Result;
  artifacts: Artifact[];
}

/** The child answers its start and then each task with any number of `progress`, and one of the others. */
export type Report =
  | { type: "progress"; progress: Progress }
  | { type: "ready" }
  | ({ type: "analysed" } & Analysed)
  | { type: "refused"; code: string; message: string }
  | { type: "disk-full" }
  | { type: "broke"; message: string };
