export { errorFromInfluence, rowsByValue } from "./groups.ts";
export { addClassSums, type ClassSums, classSumsOf, fitDiscriminant } from "./regression/discriminant.ts";
export { adjustedEffects, type Effect } from "./regression/effects.ts";
export { combine } from "./regression/newton.ts";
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
export { falseDiscoveryRates, normalInterval, normalTail, shareInterval } from "./significance.ts";
export * from "./summaries.ts";
export { brierScore } from "./survival/brier.ts";
export { concordance, weightedConcordance } from "./survival/concordance.ts";
export { breslowHazard, kaplanMeier, type StepCurve, valueAt } from "./survival/curves.ts";
export { anyEnding, type FollowUp, followUpAt } from "./survival/follow-up.ts";
export { aalenJohansen, riskBy } from "./survival/incidence.ts";
