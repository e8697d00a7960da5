import { existsSync } from "node:fs";
import { InputError } from "@sleepgate/edf-core";
import type { Bundle } from "../bundle/read.ts";
import { ThreadPool } from "../runtime/pool.ts";
import { findMismatch } from "./self-check.ts";

/** NVIDIA's driver on Linux and under WSL. */
const GPU_DEVICES = ["/dev/nvidiactl", "/dev/dxg"];

/** Without a driver CUDA cannot load, and trying would only delay the start. */
export function hasGpuDriver(): boolean {
  return GPU_DEVICES.some((path) => existsSync(path));
}

/**
 * Starts the GPU's thread, and has it prove that it computes what the CPU does. There is one thread only: each
 * session keeps an arena of GPU memory that never shrinks, and the GPU spreads the work by itself.
 *
 * @throws InputError `no-cuda` if CUDA does not load, and `cuda-mismatch` if it fails the check.
 */
export async function startCuda(bundle: Bundle): Promise<ThreadPool> {
  // TF32 keeps 10 bits of each factor. ONNX Runtime turns it on, and its Node binding has no option for that.
  // NVIDIA's libraries read this as they load.
  process.env.NVIDIA_TF32_OVERRIDE = "0";
  const gpu = new ThreadPool(1);
  try {
    await gpu.run("start", { folder: bundle.folder, provider: "cuda" }, null);
    await gpu.run("load", { folder: bundle.folder, provider: "cuda" }, ["tokenizer-cuda"]).catch(failToLoad);
    await checkAgainstCpu(gpu, bundle);
    return gpu;
  } catch (error) {
    await gpu.close();
    throw error;
  }
}

function failToLoad(error: Error): never {
  const cause = error.message.match(/(lib\S+\.so\S*|CUDA failure \d+): [^;\n]*/)?.[0] ?? error.message.split("\n")[0];
  throw new InputError(
    "no-cuda",
    `CUDA did not load (${cause}). Install ONNX Runtime's CUDA provider, CUDA 13 and cuDNN 9, or use --device cpu.`,
  );
}

async function checkAgainstCpu(gpu: ThreadPool, { folder, manifest }: Bundle): Promise<void> {
  const cpu = new ThreadPool(1);
  const mismatch = await findMismatch(
    manifest.architecture,
    (graph, input) => gpu.run("whole", { folder, provider: "cuda" }, { graph, input }),
    (graph, input) => cpu.run("whole", { folder, provider: "cpu" }, { graph, input }),
  ).finally(() => cpu.close());
  if (!mismatch) return;
  throw new InputError(
    "cuda-mismatch",
    `The GPU failed its self-check: ${mismatch}. Check the driver, CUDA and cuDNN, or use --device cpu.`,
  );
}
