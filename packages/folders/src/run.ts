import { basename } from "node:path";
import { DiskFullError, explainError, explainFileError } from "@sleepgate/analysis/files";
import { checkAnyFound, findNights, isOneRecording } from "./find.ts";
import { fingerprinter } from "./fingerprint.ts";
import type { Found } from "./found.ts";
import type { Job } from "./job.ts";
import { type Run, runNight } from "./night.ts";
import type { NightOutcome } from "./outcome.ts";
import { Output } from "./output.ts";
import { Overview } from "./overview.ts";
import { scanOf } from "./scan.ts";
import { Sidecars } from "./sidecars.ts";

/**
 * Finds the recordings under the job's paths, and gives each night as it ends. A night that fails does not stop the
 * others. A full disk or the job's signal does, by throwing.
 */
export async function* runNights(job: Job): AsyncGenerator<NightOutcome, void> {
  const sidecars = new Sidecars();
  const finds = await findNights(job, sidecars);
  checkAnyFound(finds, job.paths);
  job.onScan?.(scanOf(finds));
  for (const warning of finds.warnings) job.onWarning?.(warning);
  const { nights, unreadable } = finds;
  const output = job.out === undefined ? undefined : await Output.open(job.out, nights);
  const run: Run = { job, fingerprintOf: fingerprinter(job, sidecars), sidecars, output };

  // A lone file leaves no trace if it fails, and needs an overview only beside earlier nights.
  if (job.isOneNight || (await isOneRecording(job.paths))) {
    const outcome = await attempt(nights[0], run, 1, 1);
    if (output && output.size > 1 && outcome.status === "done") await new Overview(output).write();
    yield outcome;
    return;
  }

  await output?.create();
  const overview = output && new Overview(output);
  const total = nights.length + unreadable.length;
  try {
    for (const [index, night] of nights.entries()) {
      const outcome = await attempt(night, run, index + 1, total);
      if (outcome.error) await output?.fail(night, outcome.error.message);
      await overview?.writeIfDue();
      yield outcome;
    }
    for (const [index, { path, error }] of unreadable.entries()) {
      const position = nights.length + index + 1;
      yield {
        id: basename(path),
        file: path,
        path,
        recordings: [],
        position,
        total,
        status: "failed",
        error: explainError(error),
      };
    }
  } finally {
    await overview?.write();
  }
}

async function attempt(night: Found, run: Run, position: number, total: number): Promise<NightOutcome> {
  const { signal, onProgress } = run.job;
  const { id, name: file, recordings } = night;
  const place = { id, file, path: recordings[0], recordings, position, total };
  signal?.throwIfAborted();
  try {
    const finished = await runNight(night, run, ({ step, fraction }) =>
      onProgress?.({ step, fraction: (position - 1 + fraction) / total, file, position, total }),
    );
    // Spreading `finished` would read a skipped night's result from disk.
    return Object.assign(finished, place);
  } catch (cause) {
    signal?.throwIfAborted();
    const error = explainFileError(place.path, cause);
    if (error instanceof DiskFullError) throw error;
    return { ...place, status: "failed", error };
  }
}
