import { CONVOLUTIONS, KERNEL } from "../architecture.ts";
import { type Tensor, transpose } from "../tensor.ts";
import type { Graph, Value } from "./builder.ts";
import { linear, norm } from "./layers.ts";
import type { Weights } from "./weights.ts";

const STRIDE = 2;
const PADDING = 2;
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

const projection = (tokenizer: Weights): Weights => tokenizer.at(4 * CONVOLUTIONS + 2);

/** [tokens, samples] to [tokens, width], as published. cuDNN has fast kernels for this form. */
export function tokenizeByConvolution(graph: Graph, tokenizer: Weights, samples: Value): Value {
  let features = graph.reshape(samples, [0, 1, -1]);
  for (const stage of stagesOf(tokenizer)) {
    const inputs = [features, graph.constant(stage.weight), graph.constant(stage.bias)];
    const convolved = graph.op("Conv", inputs, { strides: [STRIDE], pads: [PADDING, PADDING] });
    features = norm(graph, stage.norm, graph.op("Elu", [convolved]));
  }
  return linear(graph, projection(tokenizer), graph.mean(features, 2));
}

/** The same function with channels last and each convolution as one matrix product, which a CPU runs twice as fast. */
export function tokenizeByProducts(graph: Graph, tokenizer: Weights, samples: Value): Value {
  let features = samples;
  let shape: number[] = [];
  for (const stage of stagesOf(tokenizer)) {
    const gain = transpose(stage.norm.get("weight"));
    const bias = transpose(stage.norm.get("bias"));
    shape = gain.shape;
    const flat = ({ data }: Tensor): Value => graph.constant({ shape: [data.length], data });
    const activated = eluPlusOne(graph, convolve(graph, stage, features, shape[0]));
    features = graph.op("LayerNormalization", [activated, flat(gain), flat(bias)]);
  }
  return linear(graph, projection(tokenizer), graph.mean(graph.reshape(features, [0, ...shape]), 1));
}

/** ONNX Runtime's own ELU takes four times as long as these steps. The norm that follows removes the added 1. */
function eluPlusOne(graph: Graph, input: Value): Value {
  const zero = graph.constant({ shape: [], data: Float32Array.of(0) });
  return graph.add(graph.op("Exp", [graph.op("Clip", [input, "", zero])]), graph.op("Relu", [input]));
}

/** `group` neighbouring outputs share one row of the product. Their inputs are copied in runs of `run` positions. */
interface Tiling {
  group: number;
  run: number;
  /** Input positions in a row. */
  span: number;
}

/** Wide rows multiply many zeros, and narrow ones need many small copies. One copy costs about 380 multiplications. */
function chooseTiling(length: number, inputs: number, outputs: number): Tiling {
  const powers = [1, 2, 4, 8, 16, 32];
  const tilings = powers
    .filter((group) => length % group === 0)
    .flatMap((group) =>
      powers
        .filter((run) => run <= STRIDE * group)
        .map((run) => ({ group, run, span: run * Math.ceil((STRIDE * (group - 1) + KERNEL) / run) })),
    );
  const cost = ({ group, run, span }: Tiling): number => (380 * span) / run / group + span * inputs * outputs;
  return tilings.reduce((best, tiling) => (cost(tiling) < cost(best) ? tiling : best));
}

/** [tokens, 2 × length × inputs] to [tokens, length × outputs]. */
function convolve(graph: Graph, { weight, bias }: Stage, input: Value, length: number): Value {
  const [outputs, inputs] = weight.shape;
  const { group, run, span } = chooseTiling(length, inputs, outputs);
  const band = new Float32Array(span * inputs * group * outputs);
  for (const [at, value] of weight.data.entries()) {
    const output = Math.floor(at / KERNEL / inputs);
    const channel = Math.floor(at / KERNEL) % inputs;
    const tap = at % KERNEL;
    for (let member = 0; member < group; member++) {
      band[(((STRIDE * member + tap) * inputs + channel) * group + member) * outputs + output] = value;
    }
  }
  const biases = new Float32Array(group * outputs).map((_, at) => bias.data[at % outputs]);

  const runsPerRow = span / run;
  const step = (STRIDE * group) / run;
  const runs = Array.from(
    { length: (length / group) * runsPerRow },
    (_, i) => step * Math.floor(i / runsPerRow) + (i % runsPerRow),
  );
  const after = span - STRIDE * group - PADDING;
  const padded = graph.op("Pad", [input, graph.integers([0, PADDING * inputs, 0, after * inputs])]);
  const windows = graph.op("Gather", [graph.reshape(padded, [0, -1, run * inputs]), graph.integers(runs)], { axis: 1 });
  const product = graph.op("Gemm", [
    graph.reshape(windows, [-1, span * inputs]),
    graph.constant({ shape: [span * inputs, group * outputs], data: band }),
    graph.constant({ shape: [group * outputs], data: biases }),
  ]);
  return graph.reshape(product, [-1, length * outputs]);
}
