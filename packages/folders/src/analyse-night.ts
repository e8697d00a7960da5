import type { Warning } from "@sleepgate/schemas";
import type { Analysed, Job, Task, TaskListener } from "./job.ts";
import { openNight, withChannels } from "./open-night.ts";
import type { Sidecars } from "./sidecars.ts";

/** Opens a night's files and has them processed. It writes nothing. */
export async function analyseNight(
  { found, options: chosen, scorings, wantsFiles }: Task,
  { onProgress, onWarning }: TaskListener,
  { process, sidecars }: Pick<Job, "process"> & { sidecars: Sidecars },
): Promise<Analysed> {
  const night = await openNight(found, scorings, sidecars);
  try {
    const { edf } = night;
    const options = await withChannels(chosen, await sidecars.ofRecording(found.recordings[0]), night, onWarning);
    const scoring = await night.readScoring();
    const { result, files } = await process({ edf, options, scoring, onProgress });
    // A service is sent the joined recording, and so knows nothing of what was wrong with its parts.
    const isUntold = ({ code }: Warning): boolean => !result.warnings.some((warning) => warning.code === code);
    const untold = found.recordings.length > 1 ? edf.header.warnings.filter(isUntold) : [];
    for (const { message } of untold) onWarning(`${found.name}: ${message}`);
    return { result, files: wantsFiles ? await files() : {} };
  } finally {
    await night.close();
  }
}
