import type { Digital } from "@sleepgate/edf-core";

/** Four moving averages in a row: cheap, and blind to exactly the frequencies that would fold onto the slow ones. */
const PASSES = 4;

export interface Decimator {
  factor: number;
  rateHz: number;
  /** Output `i` is centred on `samples[start + i * factor]`. Beyond the ends, the end samples repeat. */
  read(samples: Digital, start: number, output: Float64Array): Float64Array;
  /** The share of the amplitude at this frequency that is kept. */
  gainAt(frequencyHz: number): number;
}

function kernelOf(factor: number): Float64Array {
  let kernel = Float64Array.of(1);
  for (let pass = 0; pass < PASSES; pass++) {
    const wider = new Float64Array(kernel.length + factor - 1);
    kernel.forEach((weight, at) => {
      for (let i = 0; i < factor; i++) wider[at + i] += weight / factor;
    });
    kernel = wider;
  }
  return kernel;
}

/** Lowers a rate by the largest whole factor that keeps it at `leastHz` or above. */
export function decimator(rateHz: number, leastHz: number): Decimator {
  const factor = Math.max(1, Math.floor(rateHz / leastHz + 1e-9));
  const kernel = kernelOf(factor);
  return {
    factor,
    rateHz: rateHz / factor,
    read: (samples, start, output) => convolve(samples, start, factor, kernel, output),
    gainAt(frequencyHz) {
      const angle = (Math.PI * frequencyHz) / rateHz;
      return angle === 0 ? 1 : (Math.sin(factor * angle) / (factor * Math.sin(angle))) ** PASSES;
    },
  };
}

function convolve(
  samples: Digital,
  start: number,
  step: number,
  kernel: Float64Array,
  output: Float64Array,
): Float64Array {
  const reach = kernel.length >> 1;
  const first = Math.min(output.length, Math.max(0, Math.ceil((reach - start) / step)));
  const end = Math.max(first, Math.min(output.length, Math.ceil((samples.length - reach - start) / step)));
  const inside = output.subarray(first, end);
  const firstCentre = start + first * step;
  // The kernel is symmetric, and its taps pair up, so that the usual halving takes a single pass.
  if (reach === 0) inside.set(samples.subarray(firstCentre, firstCentre + inside.length));
  else setInnerTaps(samples, firstCentre, step, kernel, inside);
  for (let k = 3; k < reach; k += 2) addOuterTaps(samples, firstCentre, step, kernel, k, inside);
  for (let i = 0; i < first; i++) output[i] = nearAnEnd(samples, start + i * step, kernel);
  for (let i = end; i < output.length; i++) output[i] = nearAnEnd(samples, start + i * step, kernel);
  return output;
}

/** The centre, and two taps to either side of it. */
function setInnerTaps(samples: Digital, start: number, step: number, kernel: Float64Array, output: Float64Array): void {
  const reach = kernel.length >> 1;
  const centre = kernel[reach];
  const near = kernel[reach + 1];
  const far = kernel[reach + 2];
  for (let i = 0, at = start | 0; i < output.length; i++, at += step) {
    output[i] =
      centre * samples[at] + near * (samples[at - 1] + samples[at + 1]) + far * (samples[at - 2] + samples[at + 2]);
  }
}

/** The taps `k` and `k + 1` to either side. */
function addOuterTaps(
  samples: Digital,
  start: number,
  step: number,
  kernel: Float64Array,
  k: number,
  output: Float64Array,
): void {
  const reach = kernel.length >> 1;
  const near = kernel[reach + k];
  const far = kernel[reach + k + 1];
  for (let i = 0, at = start | 0; i < output.length; i++, at += step) {
    output[i] += near * (samples[at - k] + samples[at + k]) + far * (samples[at - k - 1] + samples[at + k + 1]);
  }
}

function nearAnEnd(samples: Digital, centre: number, kernel: Float64Array): number {
  const first = centre - (kernel.length >> 1);
  let total = 0;
  for (let k = 0; k < kernel.length; k++) {
    total += kernel[k] * samples[Math.min(Math.max(first + k, 0), samples.length - 1)];
  }
  return total;
}
