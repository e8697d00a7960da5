import { randomUUID } from "node:crypto";
import { mkdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { HttpError, retry } from "@sleepgate/download";
import type { Job, Progress } from "@sleepgate/schemas";
import type { Analyst } from "./analyst.ts";
import { type Disk, diskFullError, isDiskFull } from "./disk.ts";
import type { Edge } from "./edge.ts";
import { ServiceError, studyError } from "./fault.ts";
import { Lease } from "./lease.ts";
import type { Analysed, Task } from "./messages.ts";
import type { Monitor, Outcome } from "./monitor.ts";
import type { Log } from "./settings.ts";
import { fetchRecording, uploadArtifacts } from "./transfer.ts";

export interface Context {
  edge: Edge;
  analyst: Analyst;
  disk: Disk;
  monitor: Monitor;
  log: Log;
  workspace: string;
  jobSeconds: number;
  /** Hand back every job whose analysis has not begun. */
  draining: AbortSignal;
  /** Hand back the rest too. */
  halted: AbortSignal;
}

/** After this long a download no longer keeps the runner from other work. */
const SLOW_DOWNLOAD_MS = 30_000;
/** How long a runner that is stopping tries to hand a job back. */
export const RELEASE_MS = 5000;

/** One try at one job: fetch, analyse, deliver, and leave nothing behind. */
export class Attempt {
  /** Never rejects. */
  readonly done: Promise<void>;
  readonly #makeWay = Promise.withResolvers<void>();
  readonly #seconds: Record<string, number> = {};
  readonly #context: Context;
  readonly #job: Job;
  readonly #lease: Lease;
  readonly #folder: string;

  constructor(context: Context, job: Job, token: string) {
    this.#context = context;
    this.#job = job;
    this.#lease = new Lease(context.edge, job, token);
    this.#folder = join(context.workspace, randomUUID());
    this.done = this.#run().finally(this.#makeWay.resolve);
  }

  /** Resolves when the next job is worth fetching: as a rule, once this one's analysis begins. */
  get madeWay(): Promise<void> {
    return this.#makeWay.promise;
  }

  get isConfirmed(): boolean {
    return this.#lease.confirmed;
  }

  async #run(): Promise<void> {
    using _ = this.#lease;
    const { monitor, log } = this.#context;
    const job = { job: this.#job.id, attempt: this.#job.attempt };
    log("info", "job-claimed", job);
    monitor.held.inc();
    const outcome = await this.#work()
      .catch((error) => this.#giveUp(error))
      // The edge could not be told. The lease will run out, which comes to the same.
      .catch((): Outcome => "lost");
    await rm(this.#folder, { recursive: true, force: true }).catch(({ code }) =>
      log("error", "cleanup-failed", { code }),
    );
    monitor.held.dec();
    monitor.jobs.inc({ outcome });
    log("info", "job-ended", { ...job, outcome, seconds: this.#seconds });
  }

  async #work(): Promise<Outcome> {
    const { edge, monitor, draining, halted } = this.#context;
    const lease = this.#lease;
    const folder = this.#folder;
    const task: Task = { ...this.#job, folder, recording: join(folder, "recording") };
    const whileWaiting = AbortSignal.any([lease.signal, draining]);
    const whileWorking = AbortSignal.any([lease.signal, halted]);

    await mkdir(folder, { recursive: true, mode: 0o700 });
    const slow = setTimeout(this.#makeWay.resolve, SLOW_DOWNLOAD_MS);
    await this.#limited("download", whileWaiting, (signal) => fetchRecording(lease, task.recording, signal)).finally(
      () => clearTimeout(slow),
    );
    const { result, artifacts } = await this.#analyse(task, whileWaiting, whileWorking);
    await rm(task.recording);

    lease.progress = { step: "Storing the result", fraction: 1 };
    const { accepted } = await this.#timed("delivery", async () => {
      await uploadArtifacts(edge, lease, { folder, artifacts }, whileWorking);
      // A heartbeat says "lost" of a job that has just succeeded, so only the receipt may end this step.
      return lease.persist(() => edge.succeed(lease.ticket, result, artifacts, halted), halted);
    });
    if (accepted) monitor.recorded.inc(result.recording.durationSeconds);
    return accepted ? "succeeded" : "lost";
  }

  async #analyse(task: Task, whileWaiting: AbortSignal, whileWorking: AbortSignal): Promise<Analysed> {
    const { analyst } = this.#context;
    const onProgress = (progress: Progress): void => {
      this.#lease.progress = progress;
    };
    onProgress({ step: "Waiting for the model", fraction: 0 });
    using _ = await this.#timed("wait", () => analyst.turn(whileWaiting));
    this.#makeWay.resolve();
    onProgress({ step: "Analysing", fraction: 0 });
    return await this.#limited("analysis", whileWorking, (signal) => analyst.analyse(task, onProgress, signal));
  }

  async #giveUp(error: unknown): Promise<Outcome> {
    const { edge, disk, log, draining, halted } = this.#context;
    const lease = this.#lease;
    if (lease.signal.aborted) return lease.signal.reason;
    if (error instanceof HttpError && error.status === 409) return "lost";
    if (halted.aborted || error === draining.reason) {
      const signal = AbortSignal.timeout(RELEASE_MS);
      await retry(() => edge.release(lease.ticket, signal), { signal });
      return "released";
    }
    const cause = isDiskFull(error) ? diskFullError() : error;
    if (isDiskFull(error)) disk.overflowed(lease.recording);
    const told = studyError(cause);
    const ours = told.fault === "service";
    // The words of an input fault can quote the recording.
    log(ours ? "error" : "warn", "job-failed", {
      job: this.#job.id,
      code: told.code,
      message: ours ? String(cause) : undefined,
    });
    await lease.persist(() => edge.fail(lease.ticket, told, halted), halted);
    return ours ? "failed" : "refused";
  }

  async #limited<T>(step: string, signal: AbortSignal, action: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const { jobSeconds } = this.#context;
    const limit = new AbortController();
    const error = new ServiceError("time-limit", `The ${step} took longer than the limit of ${jobSeconds} s.`);
    const timer = setTimeout(() => limit.abort(error), jobSeconds * 1000);
    return this.#timed(step, () => action(AbortSignal.any([signal, limit.signal]))).finally(() => clearTimeout(timer));
  }

  async #timed<T>(step: string, action: () => Promise<T>): Promise<T> {
    const stop = this.#context.monitor.steps.startTimer({ step });
    const value = await action();
    this.#seconds[step] = Number(stop().toFixed(3));
    return value;
  }
}
