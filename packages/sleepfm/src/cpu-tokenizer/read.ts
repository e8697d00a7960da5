import { fromBinary } from "@bufbuild/protobuf";
import { ModelProtoSchema } from "onnx-buf";
import type { Tensor } from "../tensor.ts";

export interface Affine {
  weight: Tensor;
  bias: Tensor;
}

export interface Layer {
  /** Its weight is [outputs, inputs, taps]. */
  convolution: Affine;
  /** Its weight and bias are [outputs, positions]. */
  norm: Affine;
}

/** Takes the weights back out of the graph that `graph/tokenizer.ts` builds, which every bundle has. */
export function readTokenizer(onnx: Uint8Array): { layers: Layer[]; projection: Affine } {
  const { node: nodes = [], initializer: constants = [] } = fromBinary(ModelProtoSchema, onnx).graph ?? {};

  function constant(name: string): Tensor {
    const found = constants.find((each) => each.name === name);
    if (!found) throw new Error(`The tokenizer's graph has no ${name}`);
    // The copy puts the bytes on a boundary of four.
    return { shape: found.dims.map(Number), data: new Float32Array(new Uint8Array(found.rawData).buffer) };
  }

  function weightsOf(operator: string): Affine[] {
    return nodes
      .filter(({ opType }) => opType === operator)
      .map(({ input: [, weight, bias] }) => ({ weight: constant(weight), bias: constant(bias) }));
  }

  const norms = weightsOf("LayerNormalization");
  const layers = weightsOf("Conv").map((convolution, i) => ({ convolution, norm: norms[i] }));
  return { layers, projection: weightsOf("Gemm")[0] };
}
