import { BINARY, LANES, PERIODS } from "./polyphase.wat.ts";
import type { Step } from "./taps.ts";

const PAGE_BYTES = 65_536;
const BLOCK_OUTPUTS = 4096;
/** Past this, working out the taps costs more than they save. */
const LONGEST_PERIOD = 8192;

const memory = new WebAssembly.Memory({ initial: 1 });
const { exports } = new WebAssembly.Instance(new WebAssembly.Module(BINARY), {
  js: { memory },
});
const filter = exports.filter as (...bytes: number[]) => void;

/** A signal that repeats, read with its centre taken off so that 32-bit sums keep their precision. */
export interface Periodic {
  samples: Int16Array | Int32Array | Float32Array | Float64Array;
  centre: number;
}

export function readPeriodic({ samples, centre }: Periodic, first: number, into: Float32Array): Float32Array {
  const { length } = samples;
  for (let i = 0, at = ((first % length) + length) % length; i < into.length; at = 0) {
    const count = Math.min(into.length - i, length - at);
    if (centre === 0) into.set(samples.subarray(at, at + count), i);
    else for (let k = 0; k < count; k++) into[i + k] = samples[at + k] - centre;
    i += count;
  }
  return into;
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** The outputs after which the taps repeat, on the way through signals of these lengths. Null when that is too many. */
export function periodOf(...lengths: number[]): number | null {
  const shortest = lengths[lengths.length - 1] / lengths.reduce(gcd);
  const period = (shortest * LANES) / gcd(shortest, LANES);
  return period <= LONGEST_PERIOD ? period : null;
}

/** The taps of `LANES` neighbouring outputs, side by side for each sample that any of them uses. */
function bandOf(step: Step, firstOutput: number): { first: number; band: Float32Array } {
  const lanes = Array.from({ length: LANES }, (_, lane) => step(firstOutput + lane));
  const { first } = lanes[0];
  const band = new Float32Array(LANES * Math.max(...lanes.map((taps) => taps.first + taps.weights.length - first)));
  for (const [lane, taps] of lanes.entries()) {
    for (let i = 0; i < taps.weights.length; i++) band[(taps.first - first + i) * LANES + lane] = taps.weights[i];
  }
  return { first, band };
}

/** Fills `out` from the signal by a step whose taps repeat every `period` outputs. */
export function applyStep(step: Step, period: number, signal: Periodic, out: Float32Array): Float32Array {
  const bands = Array.from({ length: period / LANES }, (_, i) => bandOf(step, i * LANES));
  const inStep = (period * signal.samples.length) / out.length;
  const periods = PERIODS.length * Math.ceil(BLOCK_OUTPUTS / period / PERIODS.length);
  const lead = bands[0].first;
  const inLength = periods * inStep + Math.max(...bands.map(({ first, band }) => first + band.length / LANES)) - lead;

  // The module's memory holds a block of outputs, then the bands, then a block of inputs.
  const outLength = periods * period;
  const starts = [outLength];
  for (const [i, { band }] of bands.entries()) starts.push(starts[i] + band.length);
  const inAt = starts[bands.length];
  memory.grow(Math.max(0, Math.ceil((4 * (inAt + inLength) - memory.buffer.byteLength) / PAGE_BYTES)));
  const floats = new Float32Array(memory.buffer);
  for (const [i, { band }] of bands.entries()) floats.set(band, starts[i]);

  for (let done = 0; done < out.length; done += outLength) {
    readPeriodic(signal, (done / period) * inStep + lead, floats.subarray(inAt, inAt + inLength));
    for (const [i, { first }] of bands.entries()) {
      filter(
        4 * starts[i],
        4 * starts[i + 1],
        4 * (inAt + first - lead),
        4 * inStep,
        4 * LANES * i,
        4 * period,
        4 * outLength,
      );
    }
    out.set(floats.subarray(0, Math.min(outLength, out.length - done)), done);
  }
  return out;
}
