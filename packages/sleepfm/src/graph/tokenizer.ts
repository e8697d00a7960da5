import { CONVOLUTIONS, PADDING, STRIDE } from "../architecture.ts";
import type { Tensor } from "../tensor.ts";
import type { Graph, Value } from "./builder.ts";
import { linear, norm } from "./layers.ts";
import type { Weights } from "./weights.ts";

const BATCH_NORM_EPSILON = 1e-5;

interface Stage {
  /** [outputs, inputs, taps], with the batch norm folded in. */
  weight: Tensor;
  bias: Tensor;
  norm: Weights;
}

function stagesOf(tokenizer: Weights): Stage[] {
  return Array.from({ length: CONVOLUTIONS }, (_, i) => {
    const convolution = tokenizer.at(4 * i);
    const weight = convolution.get("weight");
    const bias = convolution.get("bias");
    const batchNorm = tokenizer.at(4 * i + 1);
    const gain = batchNorm.get("weight").data;
    const shift = batchNorm.get("bias").data;
    const mean = batchNorm.get("running_mean").data;
    const variance = batchNorm.get("running_var").data;
    const scale = (output: number): number => gain[output] / Math.sqrt(variance[output] + BATCH_NORM_EPSILON);
    const fanIn = weight.data.length / bias.data.length;
    return {
      weight: { ...weight, data: weight.data.map((value, at) => value * scale(Math.floor(at / fanIn))) },
      bias: { ...bias, data: bias.data.map((value, output) => (value - mean[output]) * scale(output) + shift[output]) },
      norm: tokenizer.at(4 * i + 3),
    };
  });
}

/** [tokens, samples] to [tokens, width], as published. cuDNN has fast kernels for this form; for a CPU, see `cpu-tokenizer`. */
export function tokenize(graph: Graph, tokenizer: Weights, samples: Value): Value {
  let features = graph.reshape(samples, [0, 1, -1]);
  for (const stage of stagesOf(tokenizer)) {
    const inputs = [features, graph.constant(stage.weight), graph.constant(stage.bias)];
    const convolved = graph.op("Conv", inputs, { strides: [STRIDE], pads: [PADDING, PADDING] });
    features = norm(graph, stage.norm, graph.op("Elu", [convolved]));
  }
  return linear(graph, tokenizer.at(4 * CONVOLUTIONS + 2), graph.mean(features, 2));
}
