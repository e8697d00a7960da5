export {
  fitRegression,
  likelihoodOf,
  type Regression,
  ridgePath,
  type Target,
  targetAt,
} from "./regression/regression.ts";
export { percentileInterval, resamplePeople, type Split, splitByPerson } from "./resampling.ts";
export { binaryClasses, type Classes, classesAtHorizon, type Roc, roc } from "./roc.ts";
export * from "./summaries.ts";
export { concordance, weightedConcordance } from "./survival/concordance.ts";
export { breslowHazard, kaplanMeier, type StepCurve, valueAt } from "./survival/curves.ts";
export type { FollowUp } from "./survival/follow-up.ts";
