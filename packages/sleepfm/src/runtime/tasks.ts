import type { GraphName } from "../bundle/manifest.ts";
import { condition, type Rates, type RawChannel } from "../conditioning/condition.ts";
import { openTokenizer, type Tokenizer } from "../cpu-tokenizer/tokenizer.ts";
import { joinRows, type Tensor } from "../tensor.ts";
import { onnxRuntime } from "./load.ts";
import { type Provider, run, sessionFor, type Target } from "./sessions.ts";

/** A CPU is fastest when a batch stays in its cache, and a GPU when it is large. */
const TRANSFORMER_ROWS: Record<Provider, number> = { cpu: 480, cuda: 16_384 };
const TOKENIZER_ROWS: Record<Provider, number> = { cpu: 40, cuda: 8192 };

export interface Tokenizing {
  channel: RawChannel;
  rates: Rates;
  tokenSamples: number;
  /** How many tokens to take from the start of each part. */
  tokenCounts: number[];
  keepInput: boolean;
}

/** Reused, since fresh memory costs more than filling it. */
let scratch = new Float32Array(0);

let cpuTokenizer: Promise<Tokenizer | null> | undefined;

/** The CPU's faster form where it applies, and else the bundle's graph as it is. */
async function tokenizerFor(target: Target): Promise<Tokenizer> {
  const { folder, provider } = target;
  const asGraph: Tokenizer = (samples) => run(target, `tokenizer-${provider}`, samples, TOKENIZER_ROWS[provider]);
  if (provider === "cuda") return asGraph;
  cpuTokenizer ??= openTokenizer(folder);
  return (await cpuTokenizer) ?? asGraph;
}

function pool(target: Target, graph: GraphName, sets: Tensor): Promise<Tensor> {
  return run(target, graph, sets, TRANSFORMER_ROWS[target.provider] / sets.shape[1]);
}

/** What an inference thread can be asked to do. */
export const TASKS = {
  /** Fails if ONNX Runtime does not work on this machine. */
  async start(_target: Target, _: null): Promise<void> {
    onnxRuntime();
  },

  async load(target: Target, graphs: GraphName[]): Promise<void> {
    for (const graph of graphs) await sessionFor(target, graph);
  },

  /** Opens what an analysis needs first. */
  async warm(target: Target, _: null): Promise<void> {
    await tokenizerFor(target);
    await sessionFor(target, "context");
  },

  /** Conditioned samples, from [tokens, samples] to [tokens, width]. */
  async tokenizeConditioned(target: Target, samples: Tensor): Promise<Tensor> {
    return (await tokenizerFor(target))(samples);
  },

  /** One channel, from its stored integers to [tokens, width]. */
  async tokenize(target: Target, job: Tokenizing): Promise<{ tokens: Tensor; input?: Float32Array }> {
    const { channel, rates, tokenSamples, tokenCounts } = job;
    const total = channel.parts.reduce((sum, { length }) => sum + length, 0);
    if (scratch.length < total) scratch = new Float32Array(total);
    condition(channel, rates, scratch.subarray(0, total));
    const tokens: Tensor[] = [];
    let at = 0;
    for (const [part, count] of tokenCounts.entries()) {
      const samples = { shape: [count, tokenSamples], data: scratch.subarray(at, at + count * tokenSamples) };
      tokens.push(await TASKS.tokenizeConditioned(target, samples));
      at += channel.parts[part].length;
    }
    return { tokens: joinRows(tokens), input: job.keepInput ? scratch.slice(0, total) : undefined };
  },

  /** Whole chunks of one modality, from [tokens, channels, width] to [tokens, width]. A lone channel skips the pooling. */
  async embed(target: Target, { sets, chunkTokens }: { sets: Tensor; chunkTokens: number }): Promise<Tensor> {
    const [tokens, channels, width] = sets.shape;
    const { data } = channels === 1 ? sets : await pool(target, "channel-pool", sets);
    return pool(target, "context", { shape: [tokens / chunkTokens, chunkTokens, width], data });
  },

  /** [sets, members, width] to [sets, width]. */
  pool(target: Target, { graph, sets }: { graph: GraphName; sets: Tensor }): Promise<Tensor> {
    return pool(target, graph, sets);
  },

  /** A graph that must see all of its input at once. */
  whole(target: Target, { graph, input }: { graph: GraphName; input: Tensor }): Promise<Tensor> {
    return run(target, graph, input);
  },
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[1];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export interface Request<Name extends TaskName = TaskName> {
  name: Name;
  target: Target;
  input: TaskInput<Name>;
}

export type Reply = { output: unknown } | { error: string };
