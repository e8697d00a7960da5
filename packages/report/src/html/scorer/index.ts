export { eventRows, formatLimits, stagingRows, testedOn } from "./figures.ts";
export { renderScorerStudy } from "./page.ts";
