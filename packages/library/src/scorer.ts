import { explainError } from "@sleepgate/analysis/files";
import { type FittedScorer, fitScorerOn } from "@sleepgate/folders/scorer";
import { checkedPaths, checkFitScorerOptions } from "./check-options.ts";
import { describeJob } from "./job.ts";
import { modelFor } from "./model.ts";
import type { AnalyzeFileOptions, AnalyzeFolderOptions } from "./options.ts";

export type { ScorerFile } from "@sleepgate/schemas";
export type { ScorerStudy } from "@sleepgate/scorer/findings";
export type { FittedScorer };

/** The options of {@link fitScorer}. They are the flags of `sleepgate scorer fit`, in camel case. */
export interface FitScorerOptions
  extends Omit<AnalyzeFileOptions, "only" | "cohort" | "heads" | "scorer" | "export">,
    Pick<AnalyzeFolderOptions, "onScan"> {
  /** The scorer's path, which ends in .json. Its page is written beside it. Without it, nothing is written. */
  out?: string;
}

/**
 * Learns a lab's stages, breathing events and arousals from the nights that it has scored, and tests each on people
 * whom it has not seen. A part that does not beat Sleepgate as it comes is left out. See docs/scorer.md.
 *
 * @param paths A folder, a table of nights, or a list of folders and recordings.
 * @example
 * ```ts
 * const { study, file } = await fitScorer("scored-nights", { out: "lab.json" });
 * console.log(study.breathing.verdict, study.breathing.test?.validation.limits);
 * if (file) console.log((await analyzeFile("night.edf", { scorer: file })).learned?.breathing?.eventsPerHour);
 * ```
 */
export async function fitScorer(paths: string | string[], options: FitScorerOptions = {}): Promise<FittedScorer> {
  checkFitScorerOptions(options);
  const { model, signal, onProgress } = options;
  signal?.throwIfAborted();
  try {
    await using cleanup = new AsyncDisposableStack();
    const job = {
      ...(await describeJob(checkedPaths(paths), options)),
      optionFiles: [options.roles, options.channels],
      onProgress,
    };
    return await fitScorerOn(job, async () => (model === "none" ? null : modelFor(model, options, cleanup)));
  } catch (error) {
    signal?.throwIfAborted();
    throw explainError(error);
  }
}
