// The EEG's transforms in a browser, whose policy here allows no WebAssembly. Under Node, "#fourier" is fourier-simd.ts.
import { fft } from "@sleepgate/edf-core";

/**
 * A transform of one length, whose complex numbers each lie as a real and then an imaginary part. Two of the same length
 * may share their memory.
 */
export interface Fourier {
  /** Fill this with the numbers to transform. */
  input: Float64Array;
  /** Gives the transform, which holds until `input` is next written to. It leaves `input` spoiled. */
  transform(): Float64Array;
}

export function planFourier(length: number): Fourier {
  const input = new Float64Array(2 * length);
  function transform(): Float64Array {
    const real = new Float64Array(length).map((_, i) => input[2 * i]);
    const imaginary = new Float64Array(length).map((_, i) => input[2 * i + 1]);
    fft(real, imaginary);
    return input.map((_, at) => (at % 2 === 0 ? real : imaginary)[at >> 1]);
  }
  return { input, transform };
}
