import { type Model as OpenModel, openModel, resolveModel } from "@sleepgate/analysis";
import { InputError } from "@sleepgate/edf-core";
import type { Progress, Weights } from "@sleepgate/schemas";
import { checkModelOptions } from "./check-options.ts";

/** Where and how a model runs. */
export interface ModelOptions {
  /** "auto", the default, takes CUDA where it works. "cuda" fails rather than fall back. "cpu" does not try. */
  device?: "auto" | "cpu" | "cuda";
  /** Inference threads. By default one for each core, up to 16. */
  threads?: number;
  /** Told how far the model's download has come, when it is used for the first time. */
  onDownload?(progress: Progress): void;
  /** Told of the weights' licence after they are downloaded. */
  onNotice?(line: string): void;
}

/** An open model, from {@link loadModel}. It stays warm for any number of nights. */
export interface Model extends AsyncDisposable {
  /** Identifies the weights. Only results with the same id can be compared. */
  readonly id: string;
  /** "untrained" weights give random numbers, and are for trying Sleepgate out. */
  readonly weights: Weights;
  /** What it runs on. */
  readonly provider: "cpu" | "cuda";
  /** Frees its threads and memory, as `await using` does. An open model does not keep the process alive. */
  close(): Promise<void>;
}

/** Users hold only a handle, so that the inference code is free to change. */
const openModels = new WeakMap<Model, OpenModel>();

/**
 * Opens the model once, for many nights.
 *
 * @param bundle A bundle's folder, or "untrained". By default the installed model, which is downloaded on first use.
 * @example
 * ```ts
 * await using model = await loadModel();
 * for (const path of ["monday.edf", "tuesday.edf"]) console.log((await analyzeFile(path, { model })).sleep);
 * ```
 */
export function loadModel(bundle?: string, options?: ModelOptions): Promise<Model>;
/**
 * Opens the model once, for many nights. `model` is a bundle's folder or "untrained", and by default the installed one.
 *
 * @example
 * ```ts
 * await using model = await loadModel({ device: "cpu", threads: 4 });
 * ```
 */
export function loadModel(options: ModelOptions & { model?: string }): Promise<Model>;
export async function loadModel(
  first?: string | (ModelOptions & { model?: string }),
  rest?: ModelOptions,
): Promise<Model> {
  const options = typeof first === "object" ? first : { ...rest, model: first };
  checkModelOptions(options);
  const opened = await openBundle(options.model, options);
  const close = async (): Promise<void> => {
    if (openModels.delete(model)) await opened.close();
  };
  const { id, weights, provider } = opened;
  const model: Model = { id, weights, provider, close, [Symbol.asyncDispose]: close };
  openModels.set(model, opened);
  return model;
}

async function openBundle(bundle: string | undefined, options: ModelOptions): Promise<OpenModel> {
  const { device, threads, onDownload, onNotice } = options;
  const folder = await resolveModel(bundle, { onProgress: onDownload, onNotice });
  if (folder === null) throw new InputError("no-model", '"none" is no model to load. Pass it to the analysis itself.');
  return openModel(folder, { device, threads });
}

/** The model that an analysis was given. One that is opened here is closed with `cleanup`; the user's own is not. */
export async function modelFor(
  choice: Model | string | undefined,
  options: ModelOptions,
  cleanup: AsyncDisposableStack,
): Promise<OpenModel> {
  if (typeof choice !== "object") return cleanup.adopt(await openBundle(choice, options), (model) => model.close());
  const model = openModels.get(choice);
  if (model) return model;
  throw new InputError("closed-model", "The model has been closed, or did not come from loadModel. Load it again.");
}
