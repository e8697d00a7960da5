import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { startCli } from "../support/cli.ts";
import { RunnerProcess } from "../support/runner.ts";
import { startCliOnSmallDisk } from "../support/small-disk.ts";

/** Too small for any recording. */
const FULL_DISK_KIB = 256;

/** Runner processes, each replaced when it is killed. */
export class Fleet implements AsyncDisposable {
  /** The dead ones too. */
  readonly everyRunner: RunnerProcess[] = [];
  readonly #running: RunnerProcess[];
  readonly #args: string[];
  readonly #home: string;
  readonly #workDir: string;

  constructor(size: number, flags: string[], { home, workDir }: { home: string; workDir: string }) {
    this.#args = ["runner", ...flags, "--work-dir", workDir];
    this.#home = home;
    this.#workDir = workDir;
    this.#running = Array.from({ length: size }, () => this.#start());
  }

  #start(child: ChildProcessWithoutNullStreams = startCli(this.#args, { home: this.#home })): RunnerProcess {
    const runner = new RunnerProcess(child);
    this.everyRunner.push(runner);
    return runner;
  }

  /** A further runner, whose disk is full. The caller stops it. */
  startWithFullDisk(): RunnerProcess {
    const disk = { home: this.#home, folder: this.#workDir, kibibytes: FULL_DISK_KIB };
    return this.#start(startCliOnSmallDisk(this.#args, disk));
  }

  /** Each job in hand, with its runner and the number of its attempt. */
  get held(): { runner: RunnerProcess; attempt: number }[] {
    return this.#running.flatMap((runner) => {
      const attempts = new Map<unknown, number>();
      for (const { event, job, attempt } of runner.log) {
        if (event === "job-claimed") attempts.set(job, Number(attempt));
        if (event === "job-ended") attempts.delete(job);
      }
      return [...attempts.values()].map((attempt) => ({ runner, attempt }));
    });
  }

  async ready(): Promise<void> {
    await Promise.all(this.#running.map((runner) => runner.logged("ready")));
  }

  /** With `withChild`, as when a host loses power: nothing is left that could tidy up. */
  async kill(runner: RunnerProcess, withChild: boolean): Promise<void> {
    runner.child.kill("SIGKILL");
    if (withChild) process.kill(runner.analystPid, "SIGKILL");
    await runner.exited;
    this.#running[this.#running.indexOf(runner)] = this.#start();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.all(this.#running.map((runner) => runner[Symbol.asyncDispose]()));
  }
}
