import { once } from "node:events";
import { extname } from "node:path";
import { Worker } from "node:worker_threads";
import { buffersIn } from "./buffers.ts";
import type { Target } from "./sessions.ts";
import type { Reply, Request, TaskInput, TaskName, TaskOutput } from "./tasks.ts";

const ENTRY = new URL(`./inference-thread${extname(import.meta.url)}`, import.meta.url);

/** A thread makes few objects, but each can hold a large array. A small nursery has them collected soon. */
const THREAD_OPTIONS = { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 3 } };

/** Inference threads that take tasks in the order given. Idle ones do not keep the process alive. */
export class ThreadPool {
  readonly size: number;
  readonly #idle: Worker[];
  readonly #waiting: ((worker: Worker) => void)[] = [];
  #crash?: Error;
  #closing?: Promise<void>;

  constructor(size: number) {
    // Set here, since a thread's own copy of the environment does not reach native code.
    process.env.ORT_DISABLE_TELEMETRY = "1";
    this.size = size;
    this.#idle = Array.from({ length: size }, () => {
      const worker = new Worker(ENTRY, THREAD_OPTIONS).on("error", (error: Error) => {
        this.#crash = error;
      });
      worker.unref();
      return worker;
    });
  }

  /** The arrays in `input` go to the thread, and are left empty here. `signal` drops a task that has not begun. */
  async run<Name extends TaskName>(
    name: Name,
    target: Target,
    input: TaskInput<Name>,
    signal?: AbortSignal,
  ): Promise<TaskOutput<Name>> {
    const worker = await this.#acquire();
    try {
      if (this.#crash) throw this.#crash;
      signal?.throwIfAborted();
      worker.ref();
      worker.postMessage({ name, target, input } satisfies Request<Name>, buffersIn(input));
      const [reply]: Reply[] = await once(worker, "message");
      if ("output" in reply) return reply.output as TaskOutput<Name>;
      throw new Error(reply.error);
    } finally {
      worker.unref();
      this.#release(worker);
    }
  }

  /** Waits for each thread to be idle, since ending one inside ONNX Runtime aborts the process. */
  close(): Promise<void> {
    this.#closing ??= this.#endThreads();
    return this.#closing;
  }

  async #endThreads(): Promise<void> {
    const workers = await Promise.all(Array.from({ length: this.size }, () => this.#acquire()));
    await Promise.all(workers.map((worker) => worker.terminate()));
    this.#crash = new Error("The model is closed");
    // Tasks that came meanwhile get their turn, and fail instead of waiting for ever.
    for (const worker of workers) this.#release(worker);
  }

  #acquire(): Promise<Worker> {
    const worker = this.#idle.shift();
    return worker ? Promise.resolve(worker) : new Promise((resolve) => this.#waiting.push(resolve));
  }

  #release(worker: Worker): void {
    const next = this.#waiting.shift();
    if (next) next(worker);
    else this.#idle.push(worker);
  }
}
