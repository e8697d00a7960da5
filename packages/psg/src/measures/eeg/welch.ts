import { fft } from "@sleepgate/edf-core";
import { sum } from "../statistics.ts";

/** Rounded to a power of four samples, the fastest to transform. That is 1,024 from 100 to 200 Hz. */
const WINDOW_SECONDS = 7;

export interface Welch {
  stepHz: number;
  /** The one-sided power density of a stretch of the planned length. The array is reused by the next call. */
  densityOf(samples: Float64Array): Float64Array;
}

/** No mean is taken out: under a Hann taper an offset stays in the two lowest bins, which lie below every band. */
function taperInto(target: Float64Array, samples: Float64Array, taper: Float64Array): void {
  for (let i = 0; i < taper.length; i++) target[i] = samples[i] * taper[i];
}

/** With one real window in each part of a transform, a bin and its mirror image hold the power of both. */
function addPower(density: Float64Array, real: Float64Array, imaginary: Float64Array, scale: number): void {
  for (let bin = 2, mirror = real.length - 2; bin < mirror; bin++, mirror--) {
    const rising = real[bin] * real[bin] + imaginary[bin] * imaginary[bin];
    density[bin] += scale * (rising + real[mirror] * real[mirror] + imaginary[mirror] * imaginary[mirror]);
  }
}

/** Welch's method, with an even number of overlapping Hann windows. */
export function planWelch(length: number, rateHz: number): Welch {
  const width = 4 ** Math.round(Math.log2(WINDOW_SECONDS * rateHz) / 2);
  const taper = Float64Array.from({ length: width }, (_, i) => Math.sin((Math.PI * i) / width) ** 2);
  const windows = 2 * Math.floor(length / width);
  const hop = (length - width) / (windows - 1);
  const scale = 1 / (windows * rateHz * sum(taper.map((weight) => weight ** 2)));
  const real = new Float64Array(width);
  const imaginary = new Float64Array(width);
  const density = new Float64Array(width / 2);
  function densityOf(samples: Float64Array): Float64Array {
    density.fill(0);
    for (let window = 0; window < windows; window += 2) {
      taperInto(real, samples.subarray(Math.round(window * hop)), taper);
      taperInto(imaginary, samples.subarray(Math.round((window + 1) * hop)), taper);
      fft(real, imaginary);
      addPower(density, real, imaginary, scale);
    }
    return density;
  }
  return { stepHz: rateHz / width, densityOf };
}

/** The power between two frequencies. A bin that an edge cuts counts in proportion. */
export function powerBetween(density: Float64Array, stepHz: number, fromHz: number, toHz: number): number {
  const from = fromHz / stepHz + 0.5;
  const to = toHz / stepHz + 0.5;
  let power = 0;
  for (let bin = Math.floor(from); bin < to; bin++)
    power += density[bin] * (Math.min(to, bin + 1) - Math.max(from, bin));
  return power * stepHz;
}
