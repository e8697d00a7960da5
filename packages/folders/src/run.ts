import { mkdir } from "node:fs/promises";
import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { explainError } from "@sleepgate/analysis/files";
import { analyseNight } from "./analyse-night.ts";
import type { Unreadable } from "./files.ts";
import { checkAnyFound, findNights, isOneRecording } from "./find.ts";
import { fingerprinter } from "./fingerprint.ts";
import type { Found } from "./found.ts";
import { inOrder } from "./in-order.ts";
import type { Job } from "./job.ts";
import { finishedEarlier, type Run, runLoneNight, runNight } from "./night.ts";
import type { NightOutcome, Place } from "./outcome.ts";
import { Output } from "./output.ts";
import { Overview } from "./overview.ts";
import { RunProgress } from "./progress.ts";
import { ReadAhead } from "./read-ahead.ts";
import { scanOf } from "./scan.ts";
import { shareOf } from "./shard.ts";
import { Sidecars } from "./sidecars.ts";

/** Between looks at the nights that other runs have in hand. */
const PAUSE_MS = 250;

/** Whether the job is for one recording, as opposed to any number of nights. */
export async function isLone({
  paths,
  isOneNight,
  shard,
}: Pick<Job, "paths" | "isOneNight" | "shard">): Promise<boolean> {
  return isOneNight || (shard === undefined && (await isOneRecording(paths)));
}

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
  const output = job.out === undefined ? undefined : await Output.open(job.out, finds.nights);
  const overview = output && new Overview(output, job.onWarning);
  const run: Run = {
    job,
    output,
    signal: job.signal,
    fingerprintOf: fingerprinter(job, sidecars),
    analyse: (task, listener) => analyseNight(task, listener, { process: job.process, sidecars }),
  };
  job.signal?.throwIfAborted();

  if (await isLone(job)) {
    const [night] = finds.nights;
    const place = placeOf(night, 1, 1);
    const progress = new RunProgress(1, job.onProgress);
    const ending = await runLoneNight(night, run, (step) => progress.advance(place, step));
    // It needs an overview only beside other nights.
    if (ending.status === "done") await overview?.writeUnlessAlone();
    yield { ...place, ...ending };
    return;
  }

  const nights = shareOf(finds.nights, job.shard);
  const unreadable = shareOf(finds.unreadable, job.shard);
  const total = nights.length + unreadable.length;
  if (output) await mkdir(output.root, { recursive: true });
  try {
    for await (const outcome of runMany(nights, total, run)) {
      await overview?.writeIfDue();
      yield outcome;
    }
    yield* unreadable.map((folder, index) => unreadableOutcome(folder, nights.length + index + 1, total));
  } finally {
    await overview?.write();
  }
}

/** A night that another run has in hand comes last. By then that run has finished it, or has died and left it. */
async function* runMany(nights: Found[], total: number, inProcess: Run): AsyncGenerator<NightOutcome, void> {
  const { job } = inProcess;
  const stopping = new AbortController();
  const signal = AbortSignal.any([stopping.signal, job.signal ?? stopping.signal]);
  await using crew = job.hire?.(nights.length, signal);
  const run: Run = { ...inProcess, signal, ...(crew && { analyse: (task, listener) => crew.analyse(task, listener) }) };
  const pace = { workers: crew?.size ?? 1, stop: () => stopping.abort() };
  const progress = new RunProgress(total, job.onProgress);
  const remaining = new Map(nights.map((night, index) => [night, placeOf(night, index + 1, total)]));

  /** A crew's jobs fill each other's waits, and so read nothing ahead. */
  async function recordingsAfter({ position }: Place): Promise<string[]> {
    const next = nights.at(position);
    return next && !crew && !(await finishedEarlier(next, run)) ? next.recordings : [];
  }

  async function attempt([night, place]: [Found, Place]): Promise<NightOutcome | null> {
    signal.throwIfAborted();
    await using readAhead = new ReadAhead(() => recordingsAfter(place));
    const ending = await runNight(night, run, (step) => {
      progress.advance(place, step);
      readAhead.follow(step);
    });
    if (!ending) return null;
    remaining.delete(night);
    progress.end(place.position);
    // Spreading `ending` would read a skipped night's result from disk.
    return Object.assign(ending, place);
  }

  for (;;) {
    for await (const outcome of inOrder([...remaining], attempt, pace)) if (outcome) yield outcome;
    if (remaining.size === 0) return;
    await sleep(PAUSE_MS);
  }
}

function placeOf({ id, name, recordings }: Found, position: number, total: number): Place {
  return { id, file: name, path: recordings[0], recordings, position, total };
}

function unreadableOutcome({ path, error }: Unreadable, position: number, total: number): NightOutcome {
  const place = { id: basename(path), file: path, path, recordings: [], position, total };
  return { ...place, status: "failed", error: explainError(error) };
}
