import type { Heartbeats, Result, Waves } from "@sleepgate/schemas";
import { annotationsEdf } from "./annotations.ts";
import { beatsCsv, conditionsCsv, eventsCsv, hypnogramCsv, slowWavesCsv, spindlesCsv } from "./tables.ts";

/**
 * The exports by file name. A table with nothing to hold has its header alone. A result holds neither the heartbeats
 * nor the single spindles and slow waves, so their files are there only when they are given.
 *
 * @example
 * const { result, beats, waves } = await analyze(edf, { model: null });
 * for (const [name, data] of Object.entries(await exportFiles(result, beats, waves))) await writeFile(name, data);
 */
export async function exportFiles(
  result: Result,
  beats?: Heartbeats,
  waves?: Waves,
): Promise<Record<string, string | Uint8Array>> {
  return {
    "hypnogram.csv": hypnogramCsv(result),
    "events.csv": eventsCsv(result),
    "conditions.csv": conditionsCsv(result),
    "annotations.edf": await annotationsEdf(result),
    ...(beats && { "beats.csv": beatsCsv(beats) }),
    ...(waves && { "spindles.csv": spindlesCsv(waves), "slow-waves.csv": slowWavesCsv(waves) }),
  };
}
