// From a cohort and its outcomes to a tested model. See docs/heads.md.
export {
  evaluateHeads,
  type FittedStudy,
  fitHeads,
  type Predictions,
  type PredictOptions,
  predictFromResults,
  type StudyOptions,
  type WrittenStudy,
  writeSyntheticCohort,
} from "@sleepgate/folders/heads";
export { applyHeads, readHeads } from "@sleepgate/heads/apply";
export type { Finding, Study } from "@sleepgate/heads/findings";
export type { HeadScore, HeadsFile } from "@sleepgate/schemas";
export {
  binaryClasses,
  breslowHazard,
  classesAtHorizon,
  concordance,
  type FollowUp,
  fitRegression,
  kaplanMeier,
  limitsOfAgreement,
  type Regression,
  roc,
  rSquared,
  type StepCurve,
  type Target,
  valueAt,
} from "@sleepgate/stats";
