import { availableParallelism } from "node:os";
import { InputError } from "@sleepgate/edf-core";
import type { Warning, Weights } from "@sleepgate/schemas";
import { type Bundle, checkBundle, readBundle } from "./bundle/read.ts";
import { hasGpuDriver, startCuda } from "./cuda/start.ts";
import { ThreadPool } from "./runtime/pool.ts";
import type { Provider } from "./runtime/sessions.ts";
import type { TaskInput, TaskName, TaskOutput } from "./runtime/tasks.ts";

export type Device = Provider | "auto";

export interface ModelOptions {
  /** `auto`, the default, takes a GPU that loads and agrees with the CPU, and the CPU otherwise. */
  device?: Device;
  /** On the CPU, by default one for each core. A GPU is always driven by one. */
  threads?: number;
}

/** An open model. It can analyse any number of nights, and stays warm between them. */
export interface Model extends Bundle {
  id: string;
  weights: Weights;
  provider: Provider;
  /** What happened as it opened. Every result that it gives carries these. */
  warnings: Warning[];
  /** `signal` drops the task if it has not begun. */
  run<Name extends TaskName>(name: Name, input: TaskInput<Name>, signal?: AbortSignal): Promise<TaskOutput<Name>>;
  close(): Promise<void>;
}

/** Each thread holds its own copy of the weights, and a night has too few channels to keep more busy. */
export const MOST_THREADS = 16;

/** Checks a bundle's files, and starts the threads that run it. */
export async function openModel(folder: string, { device = "auto", threads }: ModelOptions = {}): Promise<Model> {
  const mayUseGpu = device === "cuda" || (device === "auto" && hasGpuDriver());
  if (!mayUseGpu) return openOnCpu(folder, threads);
  try {
    const bundle = await readCheckedBundle(folder);
    return modelOf(bundle, await startCuda(bundle), "cuda");
  } catch (error) {
    if (device === "cuda" || !(error instanceof InputError)) throw error;
    // Many machines have NVIDIA's driver and no CUDA, which is no cause for a warning.
    if (error.code === "no-cuda") return openOnCpu(folder, threads);
    if (error.code !== "cuda-mismatch") throw error;
    const warning = { code: error.code, message: `The CPU was used. ${error.message}` };
    return { ...(await openOnCpu(folder, threads)), warnings: [warning] };
  }
}

/** The same model, for one analysis: `signal` drops those of its tasks that still wait for a thread. */
export function stoppedBy(signal: AbortSignal | undefined, model: Model): Model {
  return { ...model, run: (name, input) => model.run(name, input, signal) };
}

async function openOnCpu(folder: string, threads = Math.min(availableParallelism(), MOST_THREADS)): Promise<Model> {
  // The threads start while the files are checked.
  const pool = new ThreadPool(threads);
  try {
    // Awaited, or a machine that cannot run the model would blame each recording in turn.
    const [bundle] = await Promise.all([
      readCheckedBundle(folder),
      pool.run("start", { folder, provider: "cpu" }, null),
    ]);
    const model = modelOf(bundle, pool, "cpu");
    // They load their first graphs while the recording is read. A failure shows again in the task that needs it.
    for (let i = 0; i < threads; i++) model.run("warm", null).catch(() => {});
    return model;
  } catch (error) {
    await pool.close();
    throw error;
  }
}

async function readCheckedBundle(folder: string): Promise<Bundle> {
  const bundle = await readBundle(folder);
  await checkBundle(bundle);
  return bundle;
}

function modelOf(bundle: Bundle, pool: ThreadPool, provider: Provider): Model {
  const target = { folder: bundle.folder, provider };
  return {
    ...bundle,
    id: bundle.manifest.id,
    weights: bundle.manifest.weights,
    provider,
    warnings: [],
    run: (name, input, signal) => pool.run(name, target, input, signal),
    close: () => pool.close(),
  };
}
