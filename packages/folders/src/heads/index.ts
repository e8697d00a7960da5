export { type PlanOptions, planHeads, type WrittenPlan } from "./plan.ts";
export { type Predictions, type PredictOptions, predictFromResults } from "./predict.ts";
export { savedResults } from "./saved-results.ts";
export {
  type EvaluateOptions,
  evaluateHeads,
  type FittedStudy,
  fitHeads,
  type StudyOptions,
  type WrittenStudy,
} from "./study.ts";
export { writeSyntheticCohort } from "./synthetic.ts";
