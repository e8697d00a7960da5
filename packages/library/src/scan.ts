import { explainError } from "@sleepgate/analysis/files";
import { type Scan, scanNights } from "@sleepgate/folders";
import { checkedPaths, checkScanOptions } from "./check-options.ts";
import { searchOf } from "./job.ts";
import type { ScanOptions } from "./options.ts";

/**
 * Sorts a folder's files into nights as {@link analyzeFolder} would, and says which it did not use and why. It reads
 * only headers and scorings. With `out` it writes a table of nights, which can be edited and then analysed.
 *
 * @example
 * ```ts
 * const { nights, unused } = await scanFolder("studies", { demographics: "people.csv", out: "nights.csv" });
 * ```
 */
export async function scanFolder(paths: string | string[], options: ScanOptions = {}): Promise<Scan> {
  checkScanOptions(options);
  try {
    return await scanNights(searchOf(checkedPaths(paths), options), options.out);
  } catch (error) {
    throw explainError(error);
  }
}
