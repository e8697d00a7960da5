import { KERNEL, PADDING, STRIDE } from "../architecture.ts";
import { Graph } from "../graph/builder.ts";
import type { Affine, Layer } from "./read.ts";

/** ONNX Runtime reaches its peak only on products with at least this many columns. */
const FEWEST_COLUMNS = 16;

/**
 * A graph that multiplies windows on a token's values. The values lie position by position, with each position's
 * channels together, so a window is one unbroken run. All sizes count floats.
 */
export interface Product {
  graph: Uint8Array;
  /** The values of one token. */
  size: number;
  /** The zeros at either end of them. */
  padding: number;
  windows: { count: number; length: number; step: number };
  /** The outputs for each window. */
  columns: number;
}

/** A convolution, without its bias, as one matrix product. With few channels, neighbouring positions share a window. */
export function convolutionProduct({ convolution: { weight }, norm }: Layer): Product {
  const [outputs, inputs] = weight.shape;
  const [, positions] = norm.weight.shape;
  let group = 1;
  while (group * outputs < FEWEST_COLUMNS && positions % (2 * group) === 0) group *= 2;
  const length = (STRIDE * (group - 1) + KERNEL) * inputs;
  const columns = group * outputs;

  const band = new Float32Array(length * columns);
  for (let at = 0; at < weight.data.length; at++) {
    const output = Math.floor(at / KERNEL / inputs);
    const input = Math.floor(at / KERNEL) % inputs;
    const tap = at % KERNEL;
    for (let member = 0; member < group; member++) {
      const row = (STRIDE * member + tap) * inputs + input;
      band[row * columns + member * outputs + output] = weight.data[at];
    }
  }

  const graph = new Graph();
  const factors = [graph.input(["windows", length]), graph.constant({ shape: [length, columns], data: band })];
  return {
    graph: graph.serialize(graph.op("MatMul", factors)),
    size: STRIDE * positions * inputs,
    padding: PADDING * inputs,
    windows: { count: positions / group, length, step: STRIDE * group * inputs },
    columns,
  };
}

/** The mean over the last layer's positions, projected to a token. Its one window is all of the values. */
export function projectionProduct({ norm }: Layer, { weight, bias }: Affine): Product {
  const [channels, positions] = norm.weight.shape;
  const size = channels * positions;
  const graph = new Graph();
  const mean = graph.mean(graph.reshape(graph.input(["tokens", size]), [0, positions, channels]), 1);
  const token = graph.op("Gemm", [mean, graph.constant(weight), graph.constant(bias)], { transB: 1 });
  const windows = { count: 1, length: size, step: size };
  return { graph: graph.serialize(token), size, padding: 0, windows, columns: bias.data.length };
}
