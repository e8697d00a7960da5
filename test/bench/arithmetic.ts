import { availableParallelism } from "node:os";
import type { Result } from "../../packages/schemas/src/index.ts";
import { Graph } from "../../packages/sleepfm/src/graph/builder.ts";

/** ONNX Runtime's best rate for one large matrix product on every core. */
export async function measureGflops(provider: string): Promise<number> {
  process.env.ORT_DISABLE_TELEMETRY = "1";
  const { InferenceSession, Tensor } = await import("onnxruntime-node");
  const rows = 8192;
  const size = 1024;
  const graph = new Graph();
  const product = graph.op("Gemm", [
    graph.input([rows, size]),
    graph.constant({ shape: [size, size], data: new Float32Array(size * size).fill(0.5) }),
  ]);
  const session = await InferenceSession.create(graph.serialize(graph.mean(product, 1)), {
    executionProviders: [provider],
    intraOpNumThreads: availableParallelism(),
  });
  const input = new Tensor(new Float32Array(rows * size).fill(0.5), [rows, size]);
  let best = 0;
  for (let run = 0; run < 15; run++) {
    const start = performance.now();
    await session.run({ input });
    best = Math.max(best, (2 * rows * size * size) / (performance.now() - start) / 1e6);
  }
  await session.release();
  return best;
}

/** The multiplications and additions that the published architecture needs for a night, in billions. */
export function gflopOf({ channels, staging }: Result): number {
  const tokens = 6 * staging.stages.filter(Boolean).length;
  const sizes = Object.values(
    Object.groupBy(
      channels.filter(({ modality }) => modality),
      ({ modality }) => modality,
    ),
  ).map(({ length }) => length);
  const layer = (length: number) => 2 * 128 * (4 * 128 + 2 * 2048 + 2 * length);
  const tokenizer = 2 * 1280 * 5 * (1 + 4 + 8 + 16 + 32 + 64) + 2 * 128 * 128;
  const lstm = 2 * 2 * 256 * (128 + 64);
  const encoder = sizes.reduce(
    (sum, size) => sum + size * (tokenizer + (size > 1 ? layer(size) : 0)) + 6 * layer(60),
    0,
  );
  const fusing = sizes.length * layer(sizes.length);
  return (
    (tokens * (encoder + fusing + layer(Math.min(tokens, 8196)) + lstm) +
      Math.min(tokens, 6480) * (fusing + 2 * lstm)) /
    1e9
  );
}
