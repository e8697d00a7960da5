// From a cohort and its outcomes to a tested model. See docs/heads.md.
export {
  type EvaluateOptions,
  evaluateHeads,
  type FittedStudy,
  fitHeads,
  type PlanOptions,
  type Predictions,
  type PredictOptions,
  planHeads,
  predictFromResults,
  type StudyOptions,
  type WrittenPlan,
  type WrittenStudy,
  writeSyntheticCohort,
} from "@sleepgate/folders/heads";
export type { StudyPlan } from "@sleepgate/heads";
export { applyHeads, readHeads } from "@sleepgate/heads/apply";
export type { Comparison, Finding, Study } from "@sleepgate/heads/findings";
export type { HeadScore, HeadsFile } from "@sleepgate/schemas";
export {
  aalenJohansen,
  adjustedEffects,
  binaryClasses,
  breslowHazard,
  brierScore,
  classesAtHorizon,
  concordance,
  type Effect,
  type FollowUp,
  falseDiscoveryRates,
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
