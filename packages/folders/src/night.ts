// One night's way through a run: skipped, or analysed and saved, or failed.
import { DiskFullError, explainFileError } from "@sleepgate/analysis/files";
import type { Lock } from "@sleepgate/disk";
import type { Fingerprinter } from "./fingerprint.ts";
import type { Found } from "./found.ts";
import type { Analysed, Job, Task, TaskListener } from "./job.ts";
import { optionsOfNight } from "./open-night.ts";
import type { Ending, Failed, Finished } from "./outcome.ts";
import type { Output, Saving } from "./output.ts";
import { figuresOf, passedColumns } from "./summary-table.ts";

/** A job, with what its nights share made ready. */
export interface Run {
  job: Job;
  fingerprintOf: Fingerprinter;
  analyse(task: Task, listener: TaskListener): Promise<Analysed>;
  output?: Output;
  /** The job's, or the run's own when it ends early. */
  signal?: AbortSignal;
}

type OnProgress = TaskListener["onProgress"];

async function fingerprintOf(found: Found, run: Run): Promise<string> {
  if (found.refusal) throw found.refusal;
  return run.fingerprintOf(found, optionsOfNight(found, run.job.options));
}

/** An analysed night, with its figures for the summary. */
type Summarised = Analysed & Pick<Saving, "figures">;

async function analyse(found: Found, { job, analyse, output }: Run, onProgress: OnProgress): Promise<Summarised> {
  const options = optionsOfNight(found, job.options);
  const task = { found, options, scorings: job.scorings, wantsFiles: output !== undefined };
  const analysed = await analyse(task, { onProgress, onWarning: (message) => job.onWarning?.(message) });
  return { ...analysed, figures: figuresOf(analysed.result, options) };
}

function done(found: Found, { job, output }: Run, { result, figures }: Summarised, folder?: string): Finished {
  for (const left of output?.foldersOfParts(found) ?? []) {
    const message = `${left} holds an earlier result of one part of ${found.id}. It is left out of the summary: delete it.`;
    job.onWarning?.(message);
  }
  return { status: "done", result, summary: { ...figures, ...passedColumns(found) }, folder };
}

/** A night's own fault ends only that night. A full disk or the signal ends the run. */
function failed(found: Found, { signal }: Run, cause: unknown): Failed {
  signal?.throwIfAborted();
  const error = explainFileError(found.recordings[0], cause);
  if (error instanceof DiskFullError) throw error;
  return { status: "failed", error };
}

/** A night that is always analysed, and leaves no trace if it fails: a lone file, or any night when nothing is written. */
export async function runLoneNight(found: Found, run: Run, onProgress: OnProgress): Promise<Ending> {
  const { output, signal } = run;
  try {
    const fingerprint = await fingerprintOf(found, run);
    const analysed = await analyse(found, run, onProgress);
    if (!output) return done(found, run, analysed);
    await using lock = await output.waitForLock(found, signal);
    await output.records.refresh(found);
    return done(found, run, analysed, await output.save(found, { ...analysed, fingerprint }, lock));
  } catch (cause) {
    return failed(found, run, cause);
  }
}

/** A recording that is named by itself is wanted again, unless it is one of many for the shards to divide. */
const mayBeSkipped = ({ isNamed }: Found, { force, shard }: Job): boolean =>
  !force && (!isNamed || shard !== undefined);

/** The night as the results folder held it when the run last looked, if it need not be done again. It takes no lock. */
export async function finishedEarlier(found: Found, run: Run): Promise<Finished | null> {
  const { job, output } = run;
  if (!output || !mayBeSkipped(found, job)) return null;
  const fingerprint = await fingerprintOf(found, run).catch(() => null);
  return fingerprint ? output.finished(found, fingerprint) : null;
}

/** A night of a results folder, which is analysed unless that holds it. Null while another run has it in hand. */
export async function runNight(found: Found, run: Run, onProgress: OnProgress): Promise<Ending | null> {
  const { output } = run;
  if (!output) return runLoneNight(found, run, onProgress);
  // Most nights of a run that is resumed end here, without a write.
  const earlier = await finishedEarlier(found, run);
  if (earlier) return earlier;

  await using lock = await output.tryLock(found);
  if (!lock) return null;
  try {
    return await runLockedNight(found, { ...run, output }, lock, onProgress);
  } catch (cause) {
    if (!(await lock.renew())) return null;
    const ending = failed(found, run, cause);
    await output.fail(found, ending.error.message);
    return ending;
  }
}

async function runLockedNight(
  found: Found,
  run: Run & { output: Output },
  lock: Lock,
  onProgress: OnProgress,
): Promise<Finished> {
  const { job, output } = run;
  const isJustRecorded = await output.records.refresh(found);
  const fingerprint = await fingerprintOf(found, run);
  await output.prepare(found, fingerprint);
  // What another run has done since this one began is fresh enough even for `force`.
  const earlier = (isJustRecorded || mayBeSkipped(found, job)) && output.finished(found, fingerprint);
  if (earlier) return earlier;
  const analysed = await analyse(found, run, onProgress);
  return done(found, run, analysed, await output.save(found, { ...analysed, fingerprint }, lock));
}
