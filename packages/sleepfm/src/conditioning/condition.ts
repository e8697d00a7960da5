import { type Biquad, butterworth, type Digital, filterZeroPhase, midpoints, resample } from "@sleepgate/edf-core";
import { release } from "../runtime/buffers.ts";
import { applyStep, type Periodic, periodOf, readPeriodic } from "./polyphase.ts";
import { bandLimited, compose, linear, type Step, unchanged, zeroPhase } from "./taps.ts";

/** One channel's stored integers. Their scale does not matter, since the result is z-scored, but their sign does. */
export interface RawChannel {
  rateHz: number;
  isInverted: boolean;
  /** Stretches with no gap, each with the number of samples that it is to become. */
  parts: { samples: Digital; length: number }[];
}

export interface Rates {
  /** The highest in the file, to which upstream's reader raises every channel. */
  topHz: number;
  modelHz: number;
}

/**
 * A channel as the model saw it in training: Fourier-resampled to the top rate, low-passed at half the model's rate,
 * linearly interpolated to that rate, z-scored, and rounded to 16-bit floats. The parts follow each other in `out`.
 */
export function condition(
  { rateHz, isInverted, parts }: RawChannel,
  { topHz, modelHz }: Rates,
  out: Float32Array,
): void {
  const lowPass =
    topHz > modelHz ? butterworth({ kind: "lowpass", order: 4, cutoffHz: modelHz / 2, rateHz: topHz }) : [];
  const centre = centreOf(parts[0].samples);
  let at = 0;
  for (const { samples, length } of parts) {
    const target = out.subarray(at, at + length);
    const topLength = Math.round((samples.length * topHz) / rateHz);
    if (samples.length === 0) target.fill(0);
    else {
      const raised = raise({ samples, centre }, topLength, length);
      filterOnto(target, raised, lowPass);
      if (raised.signal.samples !== samples) release(raised.signal);
    }
    at += length;
  }
  standardise(out, isInverted ? -1 : 1);
}

/** The mean, roughly, where it dwarfs the signal. Otherwise 0, which is quicker to take off. */
function centreOf(samples: Digital): number {
  const probes = Array.from({ length: 1000 }, (_, i) => samples[Math.floor((i * samples.length) / 1000)] ?? 0);
  const mean = probes.reduce((sum, probe) => sum + probe) / probes.length;
  const spread = probes.reduce((sum, probe) => sum + Math.abs(probe - mean), 0) / probes.length;
  return Math.abs(mean) > spread ? Math.round(mean) : 0;
}

/** A signal at the top rate, which is worked out only where it is needed: `step` makes its samples from `signal`. */
interface Raised {
  signal: Periodic;
  step: Step;
  length: number;
}

function raise(signal: Periodic, length: number, outLength: number): Raised {
  const { samples, centre } = signal;
  if (length === samples.length) return { signal, step: unchanged, length };
  const hasPeriod = periodOf(2 * samples.length, length, outLength) ?? periodOf(2 * samples.length, length);
  if (!hasPeriod) return { signal: { samples: resample(samples, length), centre }, step: unchanged, length };
  // After an exact doubling, a short interpolator is as good as the Fourier method.
  const doubled = new Float32Array(2 * samples.length);
  const centred = readPeriodic(signal, 0, doubled.subarray(samples.length));
  const between = midpoints(centred);
  interleave(centred, between, doubled);
  release(between);
  return { signal: { samples: doubled, centre: 0 }, step: bandLimited(doubled.length, length), length };
}

function interleave(even: Float32Array, odd: Float32Array, both: Float32Array): void {
  for (let i = 0; i < odd.length; i++) {
    both[2 * i] = even[i];
    both[2 * i + 1] = odd[i];
  }
}

/** Raising, low-passing and interpolating are all linear, so they are folded into one filter. */
function filterOnto(out: Float32Array, raised: Raised, lowPass: Biquad[]): void {
  const { signal, length } = raised;
  const smooth = zeroPhase(lowPass);
  const filtered = compose(raised.step, smooth);
  const topStep = length / out.length;
  const period = periodOf(signal.samples.length, length, out.length);
  if (period) applyStep(compose(filtered, linear(length, out.length)), period, signal, out);
  else {
    // The two grids never line up, as when the length is not a whole number of the model's samples.
    const top = applyStep(filtered, periodOf(signal.samples.length, length) ?? 0, signal, new Float32Array(length));
    interpolate(top, 0, topStep, out);
  }

  // The folded filter wraps round the ends, where the published one reflects. So those few samples are done step by step.
  const span = smooth(0).weights.length;
  const window = Math.min(length, 2 * span + 2);
  const count = Math.min(out.length, Math.ceil((span / 2 + 1) / topStep));
  for (const [firstTop, firstOut] of [
    [0, 0],
    [length - window, out.length - count],
  ]) {
    const top = Array.from({ length: window }, (_, i) => sampleOf(raised, firstTop + i));
    interpolate(
      filterZeroPhase(top, lowPass),
      firstOut * topStep - firstTop,
      topStep,
      out.subarray(firstOut, firstOut + count),
    );
  }
}

function sampleOf({ signal, step }: Raised, index: number): number {
  const { first, weights } = step(index);
  return readPeriodic(signal, first, new Float32Array(weights.length)).reduce(
    (sum, value, i) => sum + value * weights[i],
    0,
  );
}

/** As NumPy's `interp`, which holds the last value past the end. */
function interpolate(values: Float32Array | Float64Array, start: number, step: number, out: Float32Array): void {
  const last = values.length - 1;
  for (let i = 0; i < out.length; i++) {
    const position = Math.max(0, Math.min(start + i * step, last));
    const before = Math.floor(position);
    out[i] = values[before] + (position - before) * (values[Math.min(before + 1, last)] - values[before]);
  }
}

function standardise(values: Float32Array, sign: number): void {
  const { mean, deviation } = momentsOf(values);
  // Below a thousandth of a stored step there is only rounding error to magnify.
  scaleAndRound(values, mean, deviation > 1e-3 ? sign / deviation : 0);
}

/** One pass is exact enough, since the values are roughly centred and the sums have 64 bits. */
function momentsOf(values: Float32Array): { mean: number; deviation: number } {
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    sum += values[i];
    squares += values[i] * values[i];
  }
  const mean = sum / values.length;
  return { mean, deviation: Math.sqrt(Math.max(0, squares / values.length - mean * mean)) };
}

/** Multiplying by this and subtracting twice keeps 11 significant bits, as a 16-bit float does. */
const SPLITTER = 2 ** 42 + 1;

function scaleAndRound(values: Float32Array, mean: number, scale: number): void {
  for (let i = 0; i < values.length; i++) {
    const score = (values[i] - mean) * scale;
    const spread = score * SPLITTER;
    values[i] = spread - (spread - score);
  }
}
