import { type ChildProcess, fork } from "node:child_process";
import { on, once } from "node:events";
import { extname } from "node:path";
import { MALLOC_SETTINGS, NODE_FLAGS } from "@sleepgate/analysis/process-settings";
import type { Analysed, Crew, Task, TaskListener } from "@sleepgate/folders";
import { errorOf, type Kit, type Order, type Report } from "./job-messages.ts";

const ENTRY = new URL(`./job-process${extname(import.meta.url)}`, import.meta.url);

/**
 * Analyses nights in child processes, each of which is started when it is first needed. Threads would not do: one
 * cannot be stopped inside ONNX Runtime, and a night that runs out of memory would end the whole run.
 */
export class JobProcesses implements Crew {
  readonly size: number;
  readonly #kit: Kit;
  readonly #signal: AbortSignal;
  readonly #living = new Set<ChildProcess>();
  readonly #idle = new Set<ChildProcess>();

  constructor(size: number, kit: Kit, signal: AbortSignal) {
    this.size = size;
    this.#kit = kit;
    this.#signal = signal;
  }

  async analyse(task: Task, { onProgress, onWarning }: TaskListener): Promise<Analysed> {
    const [rested] = this.#idle;
    const child = rested ?? this.#start();
    this.#idle.delete(child);
    const reports = on(child, "message", { signal: this.#signal, close: ["exit"] }) as AsyncIterable<[Report]>;
    child.send({ task, kit: rested ? undefined : this.#kit } satisfies Order, () => {});
    for await (const [report] of reports) {
      if ("progress" in report) onProgress(report.progress);
      else if ("warning" in report) onWarning(report.warning);
      else {
        this.#idle.add(child);
        if ("fault" in report) throw errorOf(report.fault);
        return report.analysed;
      }
    }
    const ending = child.signalCode ?? `code ${child.exitCode}`;
    throw new Error(`Its process ended with ${ending}, perhaps for lack of memory. Run this again with fewer --jobs.`);
  }

  #start(): ChildProcess {
    const child = fork(ENTRY, {
      execArgv: NODE_FLAGS,
      env: { ...MALLOC_SETTINGS, ...process.env },
      serialization: "advanced",
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    this.#living.add(child);
    return child.on("close", () => this.#living.delete(child)).on("exit", () => this.#idle.delete(child));
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.all([...this.#living].map((child) => child.kill("SIGKILL") && once(child, "exit")));
  }
}
