import { resolve } from "node:path";
import { openRecording } from "@sleepgate/analysis/files";
import type { Demographics } from "@sleepgate/nights";
import { checkStudyLimits } from "@sleepgate/psg";
import { LIMITS } from "@sleepgate/schemas";
import type { Found } from "./find.ts";
import type { Fingerprinter } from "./fingerprint.ts";
import type { Job, Night } from "./job.ts";
import type { Finished } from "./outcome.ts";
import type { Output } from "./output.ts";
import { scoringOfNight } from "./scorings.ts";
import { summaryRow } from "./summary-figures.ts";

/** A job, with what its nights share made ready. */
export interface Run {
  job: Job;
  fingerprintOf: Fingerprinter;
  demographics?: Demographics;
  output?: Output;
}

/** Analyses one night and saves it, unless the results folder already holds it. */
export async function runNight(found: Found, run: Run, onProgress: Night["onProgress"]): Promise<Finished> {
  const { job, output } = run;
  const warn = (message: string): void => job.onWarning?.(message);
  const person = run.demographics?.(resolve(found.path));
  if (person === null) warn(`${found.name} has no row in ${job.demographics}.`);
  const options = { ...job.options, ...person };

  const fingerprint = await run.fingerprintOf(found, options);
  const mayBeSkipped = !found.isNamed && !job.force;
  const earlier = mayBeSkipped && output?.finished(found, fingerprint);
  if (earlier) return earlier;

  const { edf, close } = await openRecording(found.path, { maxSignals: LIMITS.signals, checkHeader: checkStudyLimits });
  try {
    const { scoring, used } = await scoringOfNight(found, edf, job.scorings, warn);
    const { result, files } = await job.process({ edf, options, scoring, onProgress });
    const folder = await output?.save(found, { fingerprint, result, files: await files(), scorings: used });
    return { status: "done", result, summary: summaryRow(result), folder };
  } finally {
    await close();
  }
}
