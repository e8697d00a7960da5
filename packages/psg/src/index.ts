export * from "./channels/index.ts";
export { checkDuration, checkStudy, checkStudyLimits, chooseSpan } from "./channels/study.ts";
export * from "./measures/index.ts";
