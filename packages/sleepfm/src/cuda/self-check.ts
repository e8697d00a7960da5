import { seededRandom } from "@sleepgate/edf-core";
import { type Architecture, chunkTokens } from "../architecture.ts";
import type { GraphName } from "../bundle/manifest.ts";
import { elementCount, type Tensor } from "../tensor.ts";

export type RunGraph = (graph: GraphName, input: Tensor) => Promise<Tensor>;

/** As strict as the comparison with the reference. Sums in another order stay well inside it, and TF32 does not. */
const TOLERANCE = 2e-4;

/** Small enough to take no time, and large enough for the kernels that a night gets: attention changes at 256. */
const ROWS = 300;

function inputShapes({ encoder, staging }: Architecture): Record<Exclude<GraphName, "tokenizer-cpu">, number[]> {
  const width = encoder.embed_dim;
  const sets = [ROWS / 4, 4, width];
  const chunks = [2, chunkTokens(encoder), width];
  return {
    "tokenizer-cuda": [ROWS, encoder.patch_size],
    "channel-pool": sets,
    context: chunks,
    "chunk-pool": chunks,
    "staging-pool": sets,
    staging: [Math.min(ROWS, staging.max_seq_length), width],
    "diagnosis-pool": sets,
    night: [ROWS, width],
    hazards: [ROWS, width + 2],
  };
}

function fixedInput(shape: number[]): Tensor {
  return { shape, data: new Float32Array(elementCount(shape)).map(seededRandom(1).noise) };
}

/** Relative for values above 1. It is NaN if any value is. */
function largestError(found: Float32Array, expected: Float32Array): number {
  return expected.reduce((most, value, i) => {
    return Math.max(most, Math.abs(found[i] - value) / Math.max(1, Math.abs(value)));
  }, 0);
}

/** Runs a fixed input through every graph on both devices. Describes the first that disagrees, or gives null. */
export async function findMismatch(
  architecture: Architecture,
  onGpu: RunGraph,
  onCpu: RunGraph,
): Promise<string | null> {
  for (const [graph, shape] of Object.entries(inputShapes(architecture)) as [GraphName, number[]][]) {
    const expected = await onCpu(graph === "tokenizer-cuda" ? "tokenizer-cpu" : graph, fixedInput(shape));
    const found = await onGpu(graph, fixedInput(shape)).catch((error: Error) => error);
    if (found instanceof Error) return `the graph "${graph}" failed with "${found.message.split("\n")[0]}"`;
    if (String(found.shape) !== String(expected.shape)) return `the graph "${graph}" gave the wrong shape`;
    const error = largestError(found.data, expected.data);
    if (!(error <= TOLERANCE)) {
      return `the graph "${graph}" differs from the CPU by ${error.toPrecision(2)}, where ${TOLERANCE} is allowed`;
    }
  }
  return null;
}
