import type { SampleBytes } from "./format.ts";
import type { Scale } from "./signal.ts";

/** The integers as stored: 16 bits for EDF, and 24 for BDF. */
export type Digital = Int16Array | Int32Array;
/** Samples in a physical unit, such as microvolts. */
export type Physical = Float32Array | Float64Array;

/** Below this, making a view costs more than a loop. */
const SHORTEST_VIEW = 24;

export function digitalRange(sampleBytes: SampleBytes): { digitalMin: number; digitalMax: number } {
  const half = 2 ** (8 * sampleBytes - 1);
  return { digitalMin: -half, digitalMax: half - 1 };
}

/** A block of records as integers. For EDF this is a view, since every supported platform is little-endian too. */
export function unpack(bytes: Uint8Array, sampleBytes: SampleBytes): Digital {
  if (sampleBytes === 2) {
    const aligned = bytes.byteOffset % 2 === 0 ? bytes : new Uint8Array(bytes);
    return new Int16Array(aligned.buffer, aligned.byteOffset, aligned.length / 2);
  }
  const samples = new Int32Array(bytes.length / 3);
  for (let i = 0, at = 0; i < samples.length; i++, at += 3) {
    samples[i] = ((bytes[at] << 8) | (bytes[at + 1] << 16) | (bytes[at + 2] << 24)) >> 8;
  }
  return samples;
}

export function pack(samples: Digital, sampleBytes: SampleBytes, target: Uint8Array, offset: number): void {
  if (samples.BYTES_PER_ELEMENT === sampleBytes && samples.length >= SHORTEST_VIEW) {
    target.set(new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength), offset);
    return;
  }
  for (let i = 0, at = offset; i < samples.length; i++, at += sampleBytes) {
    target[at] = samples[i];
    target[at + 1] = samples[i] >> 8;
    if (sampleBytes === 3) target[at + 2] = samples[i] >> 16;
  }
}

/** Moves `count` samples from `source[from]` to `target[to]`. */
export type Transfer = (source: Digital, from: number, to: number, count: number) => void;

export function copyInto(target: Digital): Transfer {
  return (source, from, to, count) => {
    if (count >= SHORTEST_VIEW) target.set(source.subarray(from, from + count), to);
    else for (let i = 0; i < count; i++) target[to + i] = source[from + i];
  };
}

export function scaleInto(target: Physical, { gain, offset }: Scale): Transfer {
  return (source, from, to, count) => scale(source, from, target, to, count, gain, offset);
}

function scale(
  source: Digital,
  from: number,
  target: Physical,
  to: number,
  count: number,
  gain: number,
  offset: number,
): void {
  for (let i = 0; i < count; i++) target[to + i] = source[from + i] * gain + offset;
}
