/**
 * Sleepgate as a library: what `import ... from "sleepgate"` gives. It prints nothing and never ends the process.
 * See docs/library.md.
 *
 * @module
 */
import "./node-version.ts";
import { guardNumbers } from "@sleepgate/analysis/process-settings";

export { InputError } from "@sleepgate/edf-core";
export type {
  DescribeScoringOptions,
  FolderProgress,
  NightOutcome,
  Scan,
  ScannedNight,
  ScoringDescription,
  SummaryRow,
} from "@sleepgate/folders";
export { type ReportOptions, renderReport } from "@sleepgate/report";
export type { ChannelRole, Progress, Result, RoleMap } from "@sleepgate/schemas";
export { analyzeFile, analyzeFolder } from "./analyze.ts";
export * from "./heads.ts";
export { loadModel, type Model, type ModelOptions } from "./model.ts";
export type {
  AnalyzeFileOptions,
  AnalyzeFolderOptions,
  DemographicsOptions,
  NightOptions,
  ScanOptions,
} from "./options.ts";
export { scanFolder } from "./scan.ts";
export { type FitScorerOptions, type FittedScorer, fitScorer, type ScorerFile, type ScorerStudy } from "./scorer.ts";
export { describeScoring } from "./scoring.ts";
export { type Viewer, type ViewOptions, viewFile } from "./view.ts";

guardNumbers();
