import { type Remote, wrap } from "comlink";
import type { Operations } from "./reader.worker.ts";

/** One recording, held by a thread of its own. */
export type Reader = Remote<Operations>;

let worker: Worker | undefined;

/** A tab shows one night at a time, so this ends the reader before, and frees its unpacked file. */
export function startReader(): Reader {
  worker?.terminate();
  worker = new Worker(new URL("./reader.worker.ts", import.meta.url), { type: "module" });
  return wrap<Operations>(worker);
}
