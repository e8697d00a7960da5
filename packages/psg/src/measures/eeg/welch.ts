import { planFourier } from "#fourier";
import { sum } from "../statistics.ts";

/** Rounded to a power of four samples, the fastest to transform. That is 1,024 from 100 to 200 Hz. */
const WINDOW_SECONDS = 7;

export interface Welch {
  stepHz: number;
  /** The one-sided power density of a stretch of the planned length. The array is reused by the next call. */
  densityOf(samples: Float64Array): Float64Array;
}

/**
 * Two windows become the real and the imaginary parts of one transform. No mean is taken out: under a Hann taper an
 * offset stays in the two lowest bins, which lie below every band.
 */
function taperInto(pairs: Float64Array, first: Float64Array, second: Float64Array, taper: Float64Array): void {
  for (let i = 0; i < taper.length; i++) {
    pairs[2 * i] = first[i] * taper[i];
    pairs[2 * i + 1] = second[i] * taper[i];
  }
}

/** With one real window in each part of a transform, a bin and its mirror image hold the power of both. */
function addPower(density: Float64Array, spectrum: Float64Array, scale: number): void {
  for (let at = 4, mirror = spectrum.length - 4; at < mirror; at += 2, mirror -= 2) {
    const rising = spectrum[at] ** 2 + spectrum[at + 1] ** 2;
    density[at >> 1] += scale * (rising + spectrum[mirror] ** 2 + spectrum[mirror + 1] ** 2);
  }
}

/** Welch's method, with an even number of overlapping Hann windows. */
export function planWelch(length: number, rateHz: number): Welch {
  const width = 4 ** Math.round(Math.log2(WINDOW_SECONDS * rateHz) / 2);
  const taper = Float64Array.from({ length: width }, (_, i) => Math.sin((Math.PI * i) / width) ** 2);
  const windows = 2 * Math.floor(length / width);
  const hop = (length - width) / (windows - 1);
  const scale = 1 / (windows * rateHz * sum(taper.map((weight) => weight ** 2)));
  const { input, transform } = planFourier(width);
  const density = new Float64Array(width / 2);
  function densityOf(samples: Float64Array): Float64Array {
    const startingAt = (window: number): Float64Array => samples.subarray(Math.round(window * hop));
    density.fill(0);
    for (let window = 0; window < windows; window += 2) {
      taperInto(input, startingAt(window), startingAt(window + 1), taper);
      addPower(density, transform(), scale);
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
