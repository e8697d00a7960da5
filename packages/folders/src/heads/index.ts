export { type Predictions, type PredictOptions, predictFromResults } from "./predict.ts";
export { savedResults } from "./saved-results.ts";
export { evaluateHeads, type FittedStudy, fitHeads, type StudyOptions, type WrittenStudy } from "./study.ts";
export { writeSyntheticCohort } from "./synthetic.ts";
