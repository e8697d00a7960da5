import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { InferenceSession } from "onnxruntime-node";
import { openSession, runInto } from "../runtime/sessions.ts";
import { batches, rowsOf, type Tensor, transpose } from "../tensor.ts";
import { kernelsIn, STEP_FLOATS } from "./kernels.ts";
import { convolutionProduct, type Product, projectionProduct } from "./products.ts";
import { type Layer, readTokenizer } from "./read.ts";

/** Enough that a call to ONNX Runtime costs little, and few enough to stay in the cache. */
const BATCH_TOKENS = 80;
const FLOAT_BYTES = 4;
const PAGE_BYTES = 65_536;

/** [tokens, samples] to [tokens, width]. It has one working memory, so a call must end before the next begins. */
export type Tokenizer = (samples: Tensor) => Promise<Tensor>;

/** A product that is ready to run. */
interface Step extends Product {
  session: InferenceSession;
  /** Where one token's values wait, between their zeros. */
  paddedAt: number;
}

/** What `activate` needs of a layer, in the order of the values: position by position. */
function parametersOf({ convolution, norm }: Layer): Float32Array[] {
  const biases = convolution.bias.data;
  const biasEverywhere = norm.weight.data.map((_, at) => biases[at % biases.length]);
  return [biasEverywhere, transpose(norm.weight).data, transpose(norm.bias).data];
}

/**
 * The tokenizer for a CPU. ONNX Runtime does each convolution as a matrix product. It would need seven passes over a
 * batch for the steps in between, so those run in WebAssembly, on one token at a time while it is in the fastest cache.
 * Null for a custom model whose layers do not fill whole vectors.
 */
export async function openTokenizer(folder: string): Promise<Tokenizer | null> {
  const { layers, projection } = readTokenizer(await readFile(join(folder, "tokenizer-cuda.onnx")));
  if (layers.some(({ norm }) => norm.weight.data.length % STEP_FLOATS !== 0)) return null;
  const products = [...layers.map(convolutionProduct), projectionProduct(layers[layers.length - 1], projection)];

  // Places count floats. Each has a spare step at its end, for `unfold` to run into.
  let used = 0;
  function reserve(floats: number): number {
    const at = used;
    used += STEP_FLOATS * (Math.ceil(floats / STEP_FLOATS) + 1);
    return at;
  }
  const steps: Step[] = [];
  for (const product of products) {
    const session = await openSession(product.graph, "cpu");
    steps.push({ ...product, session, paddedAt: reserve(product.size + 2 * product.padding) });
  }
  const parametersAt = layers.map(({ norm }) => reserve(3 * norm.weight.data.length));
  const outputsAt = reserve(BATCH_TOKENS * Math.max(...steps.map(({ windows, columns }) => windows.count * columns)));
  const windowsAt = reserve(BATCH_TOKENS * Math.max(...steps.map(({ windows }) => windows.count * windows.length)));

  const memory = new WebAssembly.Memory({ initial: Math.ceil((FLOAT_BYTES * used) / PAGE_BYTES) });
  const floats = new Float32Array(memory.buffer);
  const kernels = kernelsIn(memory);
  const bytes = (count: number): number => FLOAT_BYTES * count;
  for (const [i, layer] of layers.entries()) {
    for (const [k, values] of parametersOf(layer).entries()) floats.set(values, parametersAt[i] + k * values.length);
  }

  /** Lays out a step's windows on the values that wait at `outputsAt`, or for the first step on samples. */
  function prepare(index: number, tokens: number, samples: Float32Array): void {
    const { size, padding, paddedAt, windows } = steps[index];
    const valuesAt = paddedAt + padding;
    for (let token = 0; token < tokens; token++) {
      const at = token * size;
      if (index === 0) floats.set(samples.subarray(at, at + size), valuesAt);
      else kernels.activate(bytes(outputsAt + at), bytes(size), bytes(parametersAt[index - 1]), bytes(valuesAt));
      const out = windowsAt + token * windows.count * windows.length;
      kernels.unfold(bytes(paddedAt), windows.count, bytes(windows.length), bytes(windows.step), bytes(out));
    }
  }

  function matrixAt(at: number, rows: number, columns: number): Tensor {
    return { shape: [rows, columns], data: floats.subarray(at, at + rows * columns) };
  }

  /** Leaves the tokens at `outputsAt`. */
  async function tokenizeBatch({ shape: [tokens], data }: Tensor): Promise<void> {
    for (const [index, { session, windows, columns }] of steps.entries()) {
      prepare(index, tokens, data);
      const rows = tokens * windows.count;
      await runInto(session, matrixAt(windowsAt, rows, windows.length), matrixAt(outputsAt, rows, columns));
    }
  }

  const width = projection.bias.data.length;
  return async (samples) => {
    const [count] = samples.shape;
    const data = new Float32Array(count * width);
    for (const [start, end] of batches(count, BATCH_TOKENS)) {
      await tokenizeBatch(rowsOf(samples, start, end));
      data.set(matrixAt(outputsAt, end - start, width).data, start * width);
    }
    return { shape: [count, width], data };
  };
}
