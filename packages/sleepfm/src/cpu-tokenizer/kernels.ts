import { BINARY, STEP_FLOATS } from "./kernels.wat.ts";

export { STEP_FLOATS };

/** The tokenizer's steps between two matrix products. Addresses and lengths are in bytes of the shared memory. */
export interface Kernels {
  /**
   * Adds the bias to one token's `values`, applies ELU and the layer norm, and writes them to `out`. `parameters`
   * holds the convolution's bias, the norm's weight and the norm's bias, each as long as the values.
   */
  activate(values: number, length: number, parameters: number, out: number): void;
  /** Copies `count` overlapping windows to `out`, one after the other. It may go up to {@link STEP_FLOATS} too far. */
  unfold(values: number, count: number, length: number, step: number, out: number): void;
}

export function kernelsIn(memory: WebAssembly.Memory): Kernels {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(BINARY), { js: { memory } });
  return exports as unknown as Kernels;
}
