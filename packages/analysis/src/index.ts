export { type Device, type Model, openModel } from "@sleepgate/sleepfm";
export { type Analysis, analyze } from "./analyze.ts";
export { type ArrayGroup, arrayFiles } from "./arrays.ts";
export { buildCohort, type Cohort, type CohortNight, checkCohort, readCohort } from "./model/cohort.ts";
export { defaultModelFolder, type Notices, pullDefaultModel, resolveModel } from "./model/resolve.ts";
export { VERIFY_TOLERANCE, verifyModel } from "./model/verify.ts";
export type { AnalyzeOptions } from "./options.ts";
