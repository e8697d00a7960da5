import * as folders from "@sleepgate/folders";
import { checkScoringOptions } from "./check-options.ts";

/**
 * Reads the file or files of one night's scoring, as `sleepgate scoring` does. Its `scoring` is what the API takes.
 *
 * @example
 * ```ts
 * const { sleep, scoring } = await describeScoring(["Sleep profile.txt", "Flow Events.txt"], { recording: "night.edf" });
 * ```
 */
export async function describeScoring(
  paths: string | string[],
  options: folders.DescribeScoringOptions = {},
): Promise<folders.ScoringDescription> {
  checkScoringOptions(options);
  return folders.describeScoring(paths, options);
}
