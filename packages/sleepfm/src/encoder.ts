import type { Digital, Span } from "@sleepgate/edf-core";
import { chunkTokens, TOKEN_SECONDS } from "./architecture.ts";
import type { Model } from "./model.ts";
import { release } from "./runtime/buffers.ts";
import { batches, copyOf, joinRows, rowsOf, stack, type Tensor } from "./tensor.ts";

export interface ChannelSamples {
  rateHz: number;
  isInverted: boolean;
  /** One for each of the night's parts. They are handed to a thread, and left empty. */
  parts: Digital[];
}

/** What the model can take of a recording. */
export interface NightPlan {
  /** The gap-free stretches that hold at least one chunk. */
  parts: Span[];
  /** The tokens in each part's whole chunks. */
  tokenCounts: number[];
  /** The highest rate in the file, whether or not the model uses that signal. */
  topRateHz: number;
}

export function chunkSeconds({ manifest }: Model): number {
  return chunkTokens(manifest.architecture.encoder) * TOKEN_SECONDS;
}

export function planNight(model: Model, stretches: Span[], topRateHz: number): NightPlan {
  const seconds = chunkSeconds(model);
  const parts = stretches.filter(({ duration }) => duration >= seconds);
  const tokenCounts = parts.map(({ duration }) => (Math.floor(duration / seconds) * seconds) / TOKEN_SECONDS);
  return { parts, tokenCounts, topRateHz };
}

/** Conditions one channel and gives its [tokens, width]. With `keepInput`, also the conditioned samples. */
export function tokenize(
  model: Model,
  { parts, tokenCounts, topRateHz }: NightPlan,
  channel: ChannelSamples,
  keepInput = false,
): Promise<{ tokens: Tensor; input?: Float32Array }> {
  const { patch_size: tokenSamples, sampling_freq: modelHz } = model.manifest.architecture.encoder;
  const sized = channel.parts.map((samples, i) => ({ samples, length: Math.floor(parts[i].duration * modelHz) }));
  const rates = { topHz: topRateHz, modelHz };
  return model.run("tokenize", { channel: { ...channel, parts: sized }, rates, tokenSamples, tokenCounts, keepInput });
}

/** Tokens in one task: enough to keep a GPU busy, or few enough to share evenly between cores. */
export function taskTokens(model: Model): number {
  return chunkTokens(model.manifest.architecture.encoder) * (model.provider === "cuda" ? 128 : 8);
}

/** One modality's 5 s embeddings, from its channels' tokens, which are left empty. */
export async function embed(model: Model, channels: Tensor[]): Promise<Tensor> {
  const tokens = chunkTokens(model.manifest.architecture.encoder);
  const pieces = batches(channels[0].shape[0], taskTokens(model)).map(([start, end]) =>
    model.run("embed", { sets: stack(channels.map((channel) => rowsOf(channel, start, end))), chunkTokens: tokens }),
  );
  release(channels);
  return joinRows(await Promise.all(pieces));
}

/** One modality's 5 min embeddings. Nothing else depends on them. */
export function poolChunks(model: Model, { shape: [rows, width], data }: Tensor): Promise<Tensor> {
  const tokens = chunkTokens(model.manifest.architecture.encoder);
  return model.run("pool", { graph: "chunk-pool", sets: copyOf({ shape: [rows / tokens, tokens, width], data }) });
}
