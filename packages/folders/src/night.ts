import type { Warning } from "@sleepgate/schemas";
import type { Fingerprinter } from "./fingerprint.ts";
import type { Found } from "./found.ts";
import type { Job, Night } from "./job.ts";
import { openNight, optionsOfNight, withChannels } from "./open-night.ts";
import type { Finished } from "./outcome.ts";
import type { Output } from "./output.ts";
import type { Sidecars } from "./sidecars.ts";
import { summaryRow } from "./summary-figures.ts";
import { passedColumns } from "./summary-table.ts";

/** A job, with what its nights share made ready. */
export interface Run {
  job: Job;
  fingerprintOf: Fingerprinter;
  sidecars: Sidecars;
  output?: Output;
}

/** Analyses one night and saves it, unless the results folder already holds it. */
export async function runNight(found: Found, run: Run, onProgress: Night["onProgress"]): Promise<Finished> {
  const { job, output, sidecars } = run;
  const warn = (message: string): void => job.onWarning?.(message);
  if (found.refusal) throw found.refusal;
  const chosen = optionsOfNight(found, job.options);

  const fingerprint = await run.fingerprintOf(found, chosen);
  await output?.prepare(found, fingerprint);
  const mayBeSkipped = !found.isNamed && !job.force;
  const earlier = mayBeSkipped && (await output?.finished(found, fingerprint));
  if (earlier) return earlier;

  const night = await openNight(found, job.scorings, sidecars);
  try {
    const { edf } = night;
    const options = await withChannels(chosen, await sidecars.ofRecording(found.recordings[0]), night, warn);
    const scoring = await night.readScoring();
    const { result, files } = await job.process({ edf, options, scoring, onProgress });
    // A service is sent the joined recording, and so knows nothing of what was wrong with its parts.
    const isUntold = ({ code }: Warning): boolean => !result.warnings.some((warning) => warning.code === code);
    const untold = found.recordings.length > 1 ? edf.header.warnings.filter(isUntold) : [];
    for (const { message } of untold) warn(`${found.name}: ${message}`);
    const folder = await output?.save(found, { fingerprint, result, files: await files() });
    for (const left of output?.foldersOfParts(found) ?? []) {
      warn(`${left} holds an earlier result of one part of ${found.id}. It is left out of the summary: delete it.`);
    }
    return { status: "done", result, summary: { ...summaryRow(result), ...passedColumns(found) }, folder };
  } finally {
    await night.close();
  }
}
