export { checkEarly } from "./early-check.ts";
export { isFolder } from "./find.ts";
export type { Files, FolderProgress, Job, Night, Processed } from "./job.ts";
export type { SummaryRow } from "./ledger.ts";
export type { NightOutcome } from "./outcome.ts";
export { runNights } from "./run.ts";
export { scoringOfFile } from "./scoring-of-file.ts";
export { loadScoring, type ScoringChoices } from "./scorings.ts";
export { SUMMARY } from "./summary-table.ts";
