export { type FittedScorer, fitScorerOn } from "./fit.ts";
