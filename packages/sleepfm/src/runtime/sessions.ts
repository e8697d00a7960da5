import { join } from "node:path";
import type { InferenceSession, Tensor as RuntimeTensor } from "onnxruntime-node";
import type { GraphName } from "../bundle/manifest.ts";
import { batches, rowsOf, type Tensor } from "../tensor.ts";
import { release } from "./buffers.ts";
import { onnxRuntime } from "./load.ts";

export type Provider = "cpu" | "cuda";

/** A bundle's graphs on one provider. */
export interface Target {
  folder: string;
  provider: Provider;
}

const sessions = new Map<string, Promise<InferenceSession>>();

/** These run once a night, on whichever thread is free. An arena would keep their 100 MB in every thread for good. */
const WHOLE_NIGHT_GRAPHS: GraphName[] = ["staging", "night"];

/** One thread a session: the pool has a set of sessions for each core, which scales better than threads within an operator. */
export function openSession(
  graph: string | Uint8Array,
  provider: Provider,
  keepsMemory = true,
): Promise<InferenceSession> {
  const options: InferenceSession.SessionOptions = {
    executionProviders: [provider],
    intraOpNumThreads: 1,
    // The graphs are already in the form that a CPU runs fastest.
    graphOptimizationLevel: provider === "cpu" ? "disabled" : "all",
    enableCpuMemArena: keepsMemory,
    enableMemPattern: keepsMemory,
    logSeverityLevel: 4,
  };
  // `create` has an overload for a path and one for bytes, and none for their union.
  return onnxRuntime().InferenceSession.create(graph as string, options);
}

export function sessionFor({ folder, provider }: Target, graph: GraphName): Promise<InferenceSession> {
  const key = `${provider} ${graph}`;
  const session =
    sessions.get(key) ?? openSession(join(folder, `${graph}.onnx`), provider, !WHOLE_NIGHT_GRAPHS.includes(graph));
  sessions.set(key, session);
  return session;
}

const runtimeTensor = ({ shape, data }: Tensor): RuntimeTensor => new (onnxRuntime().Tensor)("float32", data, shape);

export async function runSession(session: InferenceSession, input: Tensor): Promise<Tensor> {
  const { output } = await session.run({ input: runtimeTensor(input) });
  return { shape: [...output.dims], data: output.data as Float32Array };
}

/** Has the output written to memory that the caller keeps. Node's binding also returns a copy, which is freed at once. */
export async function runInto(session: InferenceSession, input: Tensor, output: Tensor): Promise<void> {
  const returned = await session.run({ input: runtimeTensor(input) }, { output: runtimeTensor(output) });
  if (returned.output.data !== output.data) release(returned.output.data);
}

/** Runs a graph on `rows` of the input's first axis at a time. */
export async function run(target: Target, graph: GraphName, input: Tensor, rows = input.shape[0]): Promise<Tensor> {
  const session = await sessionFor(target, graph);
  const [count] = input.shape;
  let joined: Tensor | undefined;
  let at = 0;
  for (const [start, end] of batches(count, Math.max(1, Math.floor(rows)))) {
    const output = await runSession(session, rowsOf(input, start, end));
    const [first, ...rest] = output.shape;
    const whole = (part: number): number => (part * count) / (end - start);
    joined ??= { shape: [whole(first), ...rest], data: new Float32Array(whole(output.data.length)) };
    joined.data.set(output.data, at);
    at += output.data.length;
    release(output.data);
  }
  if (!joined) throw new RangeError(`The graph ${graph} was given no rows`);
  return joined;
}
