export type { Scorable } from "./apply/apply.ts";
export { type Cohort, joinCohort, type Tables } from "./cohort.ts";
export { weightsWarnings } from "./cohort-warnings.ts";
export { evaluateCohort } from "./evaluate.ts";
export * from "./findings.ts";
export { fitCohort } from "./fit.ts";
export { gatherNights, type Place, type PlacedResult } from "./nights.ts";
export { type Settings, type StudyChoices, settingsOf, type TimeUnit } from "./options.ts";
export { type SyntheticNight, simulateCohort } from "./synthetic.ts";
