import { batches, concatenate, rowsOf, type Tensor, transpose } from "../tensor.ts";
import type { Graph, Value } from "./builder.ts";
import type { Weights } from "./weights.ts";

/**
 * Values are kept as [rows, width], so that each projection is one matrix product. Only attention needs to know
 * how the rows form sequences.
 */
export interface Sequences {
  /** [sequences, length, width] */
  shape: Value;
  width: number;
  heads: number;
  slices?: number;
}

export function linear(graph: Graph, layer: Weights, input: Value): Value {
  return graph.op("Gemm", [input, graph.constant(layer.get("weight")), graph.constant(layer.get("bias"))], {
    transB: 1,
  });
}

export function norm(graph: Graph, layer: Weights, input: Value): Value {
  const gain = layer.get("weight");
  const bias = layer.get("bias");
  return graph.op("LayerNormalization", [input, graph.constant(gain), graph.constant(bias)], {
    axis: -gain.shape.length,
  });
}

function attention(graph: Graph, layer: Weights, input: Value, { shape, width, heads }: Sequences): Value {
  const projections = [0, 1, 2].map((third) => {
    const own = (name: string): Value => graph.constant(rowsOf(layer.get(name), third * width, (third + 1) * width));
    const weight = own("in_proj_weight");
    const bias = own("in_proj_bias");
    return graph.op("Reshape", [graph.op("Gemm", [input, weight, bias], { transB: 1 }), shape]);
  });
  const mixed = graph.op("com.microsoft.MultiHeadAttention", projections, { num_heads: heads });
  return linear(graph, layer.at("out_proj"), graph.reshape(mixed, [-1, width]));
}

/** The hidden layer is worked through in `slices`, so that a batch stays in the cache and a whole night needs no 60 MB. */
function feedForward(graph: Graph, layer: Weights, input: Value, slices = 4): Value {
  const weight = layer.at("linear1").get("weight");
  const bias = layer.at("linear1").get("bias");
  const outward = transpose(layer.at("linear2").get("weight"));
  const [hidden] = bias.shape;
  const products = batches(hidden, Math.ceil(hidden / slices)).map(([start, end]) => {
    const slice = (tensor: Tensor): Value => graph.constant(rowsOf(tensor, start, end));
    return [graph.op("Relu", [graph.op("Gemm", [input, slice(weight), slice(bias)], { transB: 1 })]), slice(outward)];
  });
  // With the sum's nodes added last, ONNX Runtime finishes one slice before it starts the next.
  const start = graph.constant(layer.at("linear2").get("bias"));
  return products.reduce((sum, factors) => graph.op("Gemm", [...factors, sum]), start);
}

/** A post-norm transformer layer over each sequence, then its mean: [sequences, length, width] to [sequences, width]. */
export function pool(graph: Graph, module: Weights, input: Value, width: number, heads: number): Value {
  const layer = module.at("transformer_layer");
  const sequences = { shape: graph.op("Shape", [input]), width, heads };
  const rows = graph.reshape(input, [-1, width]);
  const attended = norm(
    graph,
    layer.at("norm1"),
    graph.add(rows, attention(graph, layer.at("self_attn"), rows, sequences)),
  );
  const fed = norm(graph, layer.at("norm2"), graph.add(attended, feedForward(graph, layer, attended)));
  return graph.mean(graph.op("Reshape", [fed, sequences.shape]), 1);
}

function preNormLayer(graph: Graph, layer: Weights, input: Value, sequences: Sequences): Value {
  const attended = graph.add(
    input,
    attention(graph, layer.at("self_attn"), norm(graph, layer.at("norm1"), input), sequences),
  );
  return graph.add(attended, feedForward(graph, layer, norm(graph, layer.at("norm2"), attended), sequences.slices));
}

/** Positions, a norm, then pre-norm transformer layers: [sequences, length, width] to [rows, width]. */
export function contextualise(
  graph: Graph,
  model: Weights,
  input: Value,
  { embed_dim: width, num_heads: heads, num_layers: layers }: Record<"embed_dim" | "num_heads" | "num_layers", number>,
  slices?: number,
): Value {
  const sequences = { shape: graph.op("Shape", [input]), width, heads, slices };
  const length = graph.op("Shape", [input], { start: 1, end: 2 });
  const table = graph.constant(model.get("positional_encoding.pe"));
  const positions = graph.op("Slice", [table, graph.integers([0]), length, graph.integers([1])]);
  let rows = norm(graph, model.at("layer_norm"), graph.reshape(graph.add(input, positions), [-1, width]));
  for (let i = 0; i < layers; i++)
    rows = preNormLayer(graph, model.at("transformer_encoder.layers").at(i), rows, sequences);
  return rows;
}

/** PyTorch orders the gates input, forget, cell, output. ONNX wants input, output, forget, cell. */
const GATE_ORDER = [0, 3, 1, 2];

/** A stack of bidirectional LSTMs over one sequence of [length, width]. */
export function recur(graph: Graph, lstm: Weights, input: Value, width: number, layers: number): Value {
  const hidden = width / 2;
  let rows = input;
  for (let i = 0; i < layers; i++) {
    const bothWays = (names: string[], shape: number[]): Value => {
      const tensors = ["", "_reverse"].flatMap((way) => names.map((name) => lstm.get(`${name}_l${i}${way}`)));
      const gates = tensors.flatMap((tensor) =>
        GATE_ORDER.map((gate) => rowsOf(tensor, gate * hidden, (gate + 1) * hidden).data),
      );
      return graph.constant({ shape: [2, ...shape], data: concatenate(gates) });
    };
    const weights = [
      bothWays(["weight_ih"], [4 * hidden, width]),
      bothWays(["weight_hh"], [4 * hidden, hidden]),
      bothWays(["bias_ih", "bias_hh"], [8 * hidden]),
    ];
    const states = graph.op("LSTM", [graph.reshape(rows, [-1, 1, width]), ...weights], {
      direction: "bidirectional",
      hidden_size: hidden,
    });
    rows = graph.reshape(states, [-1, width]);
  }
  return rows;
}
