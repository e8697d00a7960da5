// Much of an EEG's time goes on short Fourier transforms. These do the arithmetic of `fft` in edf-core three times as fast.
import type { Fourier } from "./fourier.ts";
import { BINARY, COMPLEX_BYTES } from "./fourier.wat.ts";

const PAGE_BYTES = 65_536;

interface Passes {
  radix4Pass(from: number, to: number, roots: number, quarter: number, stride: number): void;
  lastRadix2Pass(at: number, half: number): void;
}

let compiled: WebAssembly.Module | undefined;
/** Kept, since each memory reserves gigabytes of addresses until it is collected. */
const plans = new Map<number, Fourier>();

function newPlan(length: number): Fourier {
  compiled ??= new WebAssembly.Module(BINARY);
  const bytes = COMPLEX_BYTES * length;
  const memory = new WebAssembly.Memory({ initial: Math.ceil((3 * bytes) / PAGE_BYTES) });
  const passes = new WebAssembly.Instance(compiled, { js: { memory } }).exports as unknown as Passes;
  const [input, spare, roots] = [0, 1, 2].map((at) => new Float64Array(memory.buffer, at * bytes, 2 * length));
  for (let i = 0; i < length; i++) {
    roots[2 * i] = Math.cos((-2 * Math.PI * i) / length);
    roots[2 * i + 1] = Math.sin((-2 * Math.PI * i) / length);
  }

  function transform(): Float64Array {
    let from = input;
    let stride = COMPLEX_BYTES;
    for (; 4 * stride <= bytes; stride *= 4) {
      const to = from === input ? spare : input;
      passes.radix4Pass(from.byteOffset, to.byteOffset, roots.byteOffset, bytes / 4, stride);
      from = to;
    }
    if (stride < bytes) passes.lastRadix2Pass(from.byteOffset, stride);
    return from;
  }
  return { input, transform };
}

/** `length` is a power of two. */
export function planFourier(length: number): Fourier {
  const plan = plans.get(length) ?? newPlan(length);
  plans.set(length, plan);
  return plan;
}
