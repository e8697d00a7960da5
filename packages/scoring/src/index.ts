export { alignScoring } from "./align.ts";
export { completeScoring, scoringFromAnnotations } from "./annotations.ts";
export { scoringWarnings } from "./doubts.ts";
export { type UnknownLabel, unknownLabelsOf } from "./errors.ts";
export { type Labels, parseLabels } from "./labels.ts";
export {
  type NamedFile,
  type NightScoring,
  notScoring,
  readScoring,
  readScorings,
  withLabelledAnnotations,
} from "./night.ts";
export type { ScoringOptions } from "./options.ts";
export { baseNameOf, foldersOf } from "./paths.ts";
export { annotationsAsMeant } from "./readers/edf.ts";
export { parseWfdbAnnotations } from "./readers/wfdb-annotations.ts";
export { stageRuns } from "./runs.ts";
export { isSidecarName, sidecarsOf } from "./sidecars.ts";
export { parseNumbering } from "./stages/codings.ts";
export { beginsAsScoring, type Holdings, type Survey, surveyScoring } from "./survey.ts";
export { timeOf } from "./time/recording.ts";
