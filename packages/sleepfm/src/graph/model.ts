import { type Architecture, chunkTokens, type Part } from "../architecture.ts";
import type { GraphName } from "../bundle/manifest.ts";
import type { StateDict } from "../checkpoint/read.ts";
import { Graph, type Size, type Value } from "./builder.ts";
import { contextualise, linear, pool, recur } from "./layers.ts";
import { tokenize } from "./tokenizer.ts";
import { Weights } from "./weights.ts";

const NIGHT_SLICES = 16;

function define(shape: Size[], body: (graph: Graph, input: Value) => Value): Uint8Array {
  const graph = new Graph();
  return graph.serialize(body(graph, graph.input(shape)));
}

/** SleepFM as small graphs of one input and one output, so that each can be batched and spread over threads as suits it. */
export function buildGraphs(
  architecture: Architecture,
  states: Record<Part, StateDict>,
): Record<GraphName, Uint8Array> {
  const encoder = new Weights(states.encoder);
  const staging = new Weights(states.staging);
  const diagnosis = new Weights(states.diagnosis);
  const { embed_dim: width, patch_size: samples } = architecture.encoder;
  const tokenizer = define(["tokens", samples], (graph, input) =>
    tokenize(graph, encoder.at("patch_embedding.tokenizer"), input),
  );
  const pooling = (module: Weights, part: Part): Uint8Array =>
    define(["sets", "members", width], (graph, sets) =>
      pool(graph, module, sets, width, architecture[part].pooling_head),
    );

  return {
    // The bundle's format has one for each provider.
    "tokenizer-cpu": tokenizer,
    "tokenizer-cuda": tokenizer,
    "channel-pool": pooling(encoder.at("spatial_pooling"), "encoder"),
    context: define(["chunks", chunkTokens(architecture.encoder), width], (graph, chunks) =>
      contextualise(graph, encoder, chunks, architecture.encoder),
    ),
    "chunk-pool": pooling(encoder.at("temporal_pooling"), "encoder"),

    "staging-pool": pooling(staging.at("spatial_pooling"), "staging"),
    staging: define(["tokens", width], (graph, tokens) => {
      const context = contextualise(
        graph,
        staging,
        graph.reshape(tokens, [1, -1, width]),
        architecture.staging,
        NIGHT_SLICES,
      );
      return linear(
        graph,
        staging.at("fc"),
        recur(graph, staging.at("lstm"), context, width, architecture.staging.num_layers),
      );
    }),

    "diagnosis-pool": pooling(diagnosis.at("spatial_pooling"), "diagnosis"),
    night: define(["tokens", width], (graph, tokens) =>
      graph.mean(recur(graph, diagnosis.at("lstm"), tokens, width, architecture.diagnosis.num_layers), 0),
    ),
    // Each row is a night's embedding followed by age and sex.
    hazards: define(["nights", width + 2], (graph, rows) => {
      const columns = (start: number, end: number): Value =>
        graph.op("Slice", [rows, graph.integers([start]), graph.integers([end]), graph.integers([1])]);
      const person = graph.op("Relu", [linear(graph, diagnosis.at("demo_embedding.0"), columns(width, width + 2))]);
      return linear(graph, diagnosis.at("disease_heads"), graph.op("Concat", [columns(0, width), person], { axis: 1 }));
    }),
  };
}
