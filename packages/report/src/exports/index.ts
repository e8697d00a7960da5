import type { Heartbeats, Result } from "@sleepgate/schemas";
import { annotationsEdf } from "./annotations.ts";
import { beatsCsv, conditionsCsv, eventsCsv, hypnogramCsv } from "./tables.ts";

/**
 * The exports by file name. A table with nothing to hold has its header alone. A result does not hold the heartbeats,
 * so `beats.csv` is there only when they are given.
 *
 * @example
 * const { result, beats } = await analyze(edf, { model: null });
 * for (const [name, data] of Object.entries(await exportFiles(result, beats))) await writeFile(name, data);
 */
export async function exportFiles(result: Result, beats?: Heartbeats): Promise<Record<string, string | Uint8Array>> {
  return {
    "hypnogram.csv": hypnogramCsv(result),
    "events.csv": eventsCsv(result),
    "conditions.csv": conditionsCsv(result),
    "annotations.edf": await annotationsEdf(result),
    ...(beats && { "beats.csv": beatsCsv(beats) }),
  };
}
