import { type ChildProcess, fork } from "node:child_process";
import { on, once } from "node:events";
import { extname } from "node:path";
import { createInterface } from "node:readline";
import { DiskFullError } from "@sleepgate/analysis/files";
import { MALLOC_SETTINGS, NODE_FLAGS } from "@sleepgate/analysis/process-settings";
import { InputError } from "@sleepgate/edf-core";
import type { Progress } from "@sleepgate/schemas";
import { unlessAborted } from "./abort.ts";
import { ServiceError } from "./fault.ts";
import type { Analysed, Report, Setup, Task } from "./messages.ts";
import type { Log } from "./settings.ts";

const ENTRY = new URL(`./analyst-process${extname(import.meta.url)}`, import.meta.url);

/** A warm model in a child process. Inference blocks its thread, so killing the process is the only way to stop it. */
export class Analyst {
  readonly #setup: Setup;
  readonly #log: Log;
  #current?: { child: ChildProcess; ready: Promise<unknown> };
  #loaded?: ChildProcess;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(setup: Setup, log: Log) {
    this.#setup = setup;
    this.#log = log;
  }

  /** Whether a process holds the model now. */
  get isWarm(): boolean {
    return this.#loaded?.connected ?? false;
  }

  /** Resolves once the model is loaded, starting a process if there is none. */
  async warm(): Promise<ChildProcess> {
    if (!this.#current?.child.connected) this.#current = this.#start();
    const { child, ready } = this.#current;
    await ready;
    this.#loaded = child;
    return child;
  }

  /** Waits until earlier callers have disposed of their turns. */
  async turn(signal: AbortSignal): Promise<Disposable> {
    const earlier = this.#queue;
    const { promise, resolve } = Promise.withResolvers<void>();
    this.#queue = earlier.then(() => promise);
    try {
      await unlessAborted(earlier, signal);
      return { [Symbol.dispose]: resolve };
    } catch (error) {
      resolve();
      throw error;
    }
  }

  async analyse(task: Task, onProgress: (progress: Progress) => void, signal: AbortSignal): Promise<Analysed> {
    // A model that no longer loads is no fault of this study, whatever the error's kind.
    const warming = this.warm().catch((cause) => Promise.reject(new Error("The model did not load", { cause })));
    const child = await unlessAborted(warming, signal);
    try {
      child.send(task, () => {});
      const report = await unlessAborted(answer(child, onProgress), signal);
      if (report.type !== "analysed") throw new Error(`The analyst answered a task with ${report.type}`);
      return report;
    } catch (error) {
      // After a CUDA error, for one, only a new process is sound.
      if (!(error instanceof InputError)) await this.kill();
      throw error;
    }
  }

  async kill(): Promise<void> {
    const child = this.#current?.child;
    this.#current = undefined;
    if (child?.kill("SIGKILL")) await once(child, "exit");
  }

  #start(): { child: ChildProcess; ready: Promise<unknown> } {
    // The process that parses strangers' files has no need of the runner's key.
    const env = { ...process.env, SLEEPGATE_RUNNER_KEY: undefined, TMPDIR: this.#setup.workspace };
    const child = fork(ENTRY, [JSON.stringify(this.#setup)], {
      env: { ...MALLOC_SETTINGS, ...env },
      execArgv: NODE_FLAGS,
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    const { pid, stderr } = child;
    child.on("error", ({ message }) => this.#log("error", "analyst-error", { message }));
    if (stderr) createInterface(stderr).on("line", (line) => this.#log("warn", "analyst-output", { line }));
    this.#log("info", "analyst-started", { pid });
    return { child, ready: answer(child, () => {}) };
  }
}

async function answer(child: ChildProcess, onProgress: (progress: Progress) => void): Promise<Report> {
  for await (const [message] of on(child, "message", { close: ["close"] })) {
    const report: Report = message;
    if (report.type === "refused") throw new InputError(report.code, report.message);
    if (report.type === "disk-full") throw new DiskFullError("The analysis ran out of disk space.");
    if (report.type === "broke") throw new Error(report.message);
    if (report.type !== "progress") return report;
    onProgress(report.progress);
  }
  const end = child.signalCode ?? `exit code ${child.exitCode}`;
  throw new ServiceError("analysis-crashed", `The analysis process ended with ${end}, perhaps for want of memory.`);
}
