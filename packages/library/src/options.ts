import type { FolderProgress, Scan, ScoringChoices } from "@sleepgate/folders";
import type { ChannelMap, PositionCodes, Progress, RoleMap, Rules, Sex } from "@sleepgate/schemas";
import type { Model, ModelOptions } from "./model.ts";

/** What to analyse in each night. Each option is the command's flag of the same name. */
export interface NightOptions {
  /** In years, in place of the header's. */
  age?: number;
  /** In place of the header's. */
  sex?: Sex;
  /** The rules for breathing. By default a child's under 18 years, and else an adult's. */
  rules?: Rules;
  /** The start of the part to analyse: seconds from the recording's start, or a clock time such as "23:30". */
  from?: number | string;
  /** The end of the part to analyse, written as `from` is. */
  to?: number | string;
  /** Labels for each of the model's modalities, in place of the automatic choice. Or the path of that as JSON. */
  channels?: ChannelMap | string;
  /** The role of each label that the rules get wrong, as in `{ X6: "nasal-pressure" }`. Or the path of that as JSON. */
  roles?: RoleMap | string;
  /** What the position channel's values mean, as in `{ 2: "supine" }` or "1=left,2=supine". */
  positionCodes?: PositionCodes | string;
  /** Skips the other part. */
  only?: "sleepfm" | "measures";
}

/** Where ages and sexes come from. */
export interface DemographicsOptions {
  /** The path of a table with a column that names the nights, and age and sex. */
  demographics?: string;
  /** The heading of the column that names the nights. By default its values decide. */
  idColumn?: string;
}

/** The options of {@link scanFolder}. They are the flags of `sleepgate scan`, in camel case. */
export interface ScanOptions extends DemographicsOptions, ScoringChoices {
  /** The path of a table of nights to write. */
  out?: string;
}

/** The options of {@link analyzeFile}. They are the flags of `sleepgate analyze`, in camel case. */
export interface AnalyzeFileOptions extends NightOptions, DemographicsOptions, ScoringChoices, ModelOptions {
  /** An open model, a bundle's folder, "untrained" or "none". By default the installed model. */
  model?: Model | string;
  /** The path of a cohort file. It adds a relative hazard and a percentile to each condition. */
  cohort?: string;
  /** The path of a heads file, made by `sleepgate heads fit`. It adds `heads` to the result. */
  heads?: string;
  /** The path of a scorer, made by `sleepgate scorer fit`. It adds `learned` to the result. */
  scorer?: string;
  /** Each night's result, report and exports go in a folder below this one. Without it, nothing is written. */
  out?: string;
  /** Also write these of the model's arrays, as NumPy files. It needs `out`. */
  export?: ("inputs" | "embeddings" | "logits")[];
  /** Stops the work. The call then throws the signal's reason. */
  signal?: AbortSignal;
  /** Told of each step, and of the share of the work that is done. */
  onProgress?(progress: Progress): void;
  /** Told of what concerns the files and not the night, such as a missing row of `demographics`. A result holds its own warnings. */
  onWarning?(message: string): void;
}

/** The options of {@link analyzeFolder}. */
export interface AnalyzeFolderOptions extends Omit<AnalyzeFileOptions, "onProgress"> {
  /** Do again the nights that `out` already holds. */
  force?: boolean;
  /** Analyse only the night with this id. */
  night?: string;
  /** Take every Nth night: "2/8" is the second of eight runs, which may share one `out`. */
  shard?: string;
  /**
   * How many nights to analyse at once, each in a child process with `threads` of its own. "auto" chooses from the cores
   * and the memory that this process may use. By default one, in this process. The nights are still given in order.
   */
  jobs?: number | "auto";
  /** Told how the files were put together, and which were not used, before the first night. */
  onScan?(scan: Scan): void;
  /** Told which night is being analysed, and of the share of the whole folder that is done. */
  onProgress?(progress: FolderProgress): void;
}
