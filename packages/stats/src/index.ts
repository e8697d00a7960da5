export { mean, type Numbers, standardDeviation } from "./summaries.ts";
