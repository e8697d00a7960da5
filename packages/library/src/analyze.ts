import { checkCohort, readCohort } from "@sleepgate/analysis";
import { explainError } from "@sleepgate/analysis/files";
import { InputError } from "@sleepgate/edf-core";
import { checkEarly, isLone, isOneRecording, type Job, type NightOutcome, runNights } from "@sleepgate/folders";
import { checkHeads, readHeads } from "@sleepgate/heads/apply";
import type { Result } from "@sleepgate/schemas";
import { checkScorer, readScorer } from "@sleepgate/scorer";
import { allowance, jobsFor, threadsFor } from "./allowance.ts";
import { checkAnalyzeOptions, checkedPaths } from "./check-options.ts";
import { describeJob } from "./job.ts";
import { JobProcesses } from "./job-processes.ts";
import { modelFor } from "./model.ts";
import type { AnalyzeFileOptions, AnalyzeFolderOptions } from "./options.ts";
import { type Equipment, processNight } from "./process.ts";

/**
 * Analyses one recording: sleep stages, condition scores and the measures of a sleep report.
 * It writes files only if `out` is given, and throws an {@link InputError} when the fault lies in its input.
 *
 * @param path An EDF or BDF file, gzipped or not, a GDF file, or the header of a WFDB or BrainVision recording.
 *   Several are joined into one night.
 * @example
 * ```ts
 * const result = await analyzeFile("night.edf", { age: 57, scoring: "night-nsrr.xml" });
 * console.log(result.sleep?.totalSleepMinutes, result.breathing?.eventsPerHour);
 * ```
 */
export async function analyzeFile(path: string | string[], options: AnalyzeFileOptions = {}): Promise<Result> {
  const paths = checkedPaths(path);
  for (const each of paths) {
    if (await isOneRecording([each])) continue;
    throw new InputError("not-a-file", `${each} is a folder or a table of nights. Give it to analyzeFolder.`);
  }
  return analyzeOne(paths, options, true);
}

/** The result of a search that finds one night. */
export async function analyzeOne(paths: string[], options: AnalyzeFolderOptions, isOneNight: boolean): Promise<Result> {
  const [night] = await Array.fromAsync(analyzeNights(paths, options, isOneNight));
  if (night.status === "failed") throw night.error;
  return night.result;
}

/**
 * Analyses every night of a folder or of a table of nights, and gives each as it ends. A folder's files are put
 * together as {@link scanFolder} shows.
 *
 * A night that fails has the status "failed", and the others go on. With `out`, each night gets a folder of files and
 * a row of summary.csv, and a second run skips the nights that are done. Leaving the loop stops the work.
 *
 * @param paths A folder, a table of nights, or a list of folders and recordings.
 * @example
 * ```ts
 * for await (const night of analyzeFolder("studies", { out: "results" })) {
 *   console.log(night.file, night.status, night.error?.message ?? night.summary?.ahi);
 * }
 * ```
 */
export async function* analyzeFolder(
  paths: string | string[],
  options: AnalyzeFolderOptions = {},
): AsyncGenerator<NightOutcome, void> {
  yield* analyzeNights(checkedPaths(paths), options, false);
}

async function* analyzeNights(
  paths: string[],
  options: AnalyzeFolderOptions,
  isOneNight: boolean,
): AsyncGenerator<NightOutcome, void> {
  checkAnalyzeOptions(options);
  options.signal?.throwIfAborted();
  try {
    await using cleanup = new AsyncDisposableStack();
    await checkEarly(paths);
    const job = { ...(await describeJob(paths, options)), isOneNight };
    const jobs = (await isLone(job)) ? 1 : chooseJobs(options);
    // With several jobs, this process opens the model only to check it.
    const threads = jobs > 1 ? 1 : (options.threads ?? threadsFor(allowance(), 1));
    const equipment = await equip({ ...options, threads }, cleanup);
    const { model, cohort, heads, scorer, arrayGroups } = equipment;
    const settings = { model: model?.id, cohort, heads, scorer: scorer?.id, arrayGroups };
    // Each job would keep GPU memory of its own, so only the user can say how many fit.
    const isSpread = jobs > 1 && !(options.jobs === "auto" && model?.provider === "cuda");
    if (isSpread) await cleanup.disposeAsync();
    const hire = isSpread ? hiring(jobs, equipment, options) : undefined;
    yield* runNights({ ...job, settings, hire, process: (night) => processNight(night, equipment) });
  } catch (error) {
    options.signal?.throwIfAborted();
    throw explainError(error);
  }
}

/** Whoever limits the threads and says nothing of jobs does not want the other cores taken. */
function chooseJobs({ jobs = 1, threads }: AnalyzeFolderOptions): number {
  if (jobs !== "auto") return jobs;
  return threads === undefined ? jobsFor(allowance()) : 1;
}

/** Where there are fewer nights than jobs, each gets more of the cores. */
function hiring(
  jobs: number,
  { model: opened, signal: _, ...rest }: Equipment,
  options: AnalyzeFolderOptions,
): Job["hire"] {
  const model = opened && {
    id: opened.id,
    folder: opened.folder,
    provider: opened.provider,
    warnings: opened.warnings,
  };
  return (nightCount, signal) => {
    const size = Math.max(1, Math.min(jobs, nightCount));
    const threads = options.threads ?? threadsFor(allowance(), size);
    return new JobProcesses(size, { ...rest, model, threads }, signal);
  };
}

/** Opens the model, and reads what goes with it. */
async function equip(options: AnalyzeFolderOptions, cleanup: AsyncDisposableStack): Promise<Equipment> {
  const { only, out, signal, export: arrayGroups = [] } = options;
  const runsModel = only !== "measures" && options.model !== "none";
  const writesFiles = out !== undefined;
  if (arrayGroups.length > 0 && !(runsModel && writesFiles)) {
    throw new InputError("usage", "--export writes the model's arrays to files, so it needs a model and --out.");
  }
  const cohort = options.cohort === undefined || only === "measures" ? undefined : await readCohort(options.cohort);
  const heads = options.heads === undefined || only === "measures" ? undefined : await readHeads(options.heads);
  const scorer = options.scorer === undefined ? undefined : await readScorer(options.scorer);
  const model = runsModel ? await modelFor(options.model, options, cleanup) : null;
  if (cohort) checkCohort(cohort, model);
  if (heads) checkHeads(heads, model);
  if (scorer) checkScorer(scorer, model);
  return { model, cohort, heads, scorer, arrayGroups, writesFiles, signal };
}
