// A WFDB signal file: the samples of some signals, frame by frame, in one format.
import type { ByteSource } from "@sleepgate/edf-core";
import { badHeader, NUMBER_TYPES, unreadVariant, viewOf } from "../reading.ts";
import type { SignalLine } from "./header.ts";

interface Coding {
  bits: number;
  /** The sample with this number, counted from the start of the bytes. */
  get(view: DataView, sample: number): number;
}

/** Two samples share three bytes. The middle one has the top four bits of each. */
function twelveBitsAt(view: DataView, sample: number): number {
  const pairAt = 3 * (sample >> 1);
  const middle = view.getUint8(pairAt + 1);
  const bits =
    sample & 1 ? view.getUint8(pairAt + 2) | ((middle & 0xf0) << 4) : view.getUint8(pairAt) | ((middle & 0x0f) << 8);
  return (bits << 20) >> 20;
}

const DIFFERENCES = 8;
const CODINGS: Record<number, Coding | undefined> = {
  [DIFFERENCES]: { bits: 8, get: (view, sample) => view.getInt8(sample) },
  16: { bits: 16, get: (view, sample) => view.getInt16(2 * sample, true) },
  24: { bits: 24, get: (view, sample) => NUMBER_TYPES.int24.get(view, 3 * sample) },
  32: { bits: 32, get: (view, sample) => view.getInt32(4 * sample, true) },
  80: { bits: 8, get: (view, sample) => view.getUint8(sample) - 128 },
  212: { bits: 12, get: twelveBitsAt },
};
/** To read differences from anywhere, each signal's sum is kept at every so many samples of the file. */
const SAMPLES_BETWEEN_SUMS = 2 ** 16;

export class SignalFile {
  /** The whole frames that it holds. */
  readonly frameCount: number;
  readonly #source: ByteSource;
  readonly #signals: SignalLine[];
  readonly #coding: Coding;
  readonly #samplesPerFrame: number;
  /** For differences: each signal's value before each stretch of frames, as far as they have been asked for. */
  readonly #sums: Promise<number[]>[];

  constructor(source: ByteSource, signals: SignalLine[]) {
    const [{ format, byteOffset }] = signals;
    const coding = CODINGS[format];
    if (!coding) throw unreadVariant(`WFDB's signal format ${format}, only ${Object.keys(CODINGS).join(", ")}`);
    if (signals.some((signal) => signal.format !== format))
      throw badHeader("The header gives one signal file two formats.");
    this.#source = source;
    this.#signals = signals;
    this.#coding = coding;
    this.#samplesPerFrame = signals.reduce((sum, { samplesPerFrame }) => sum + samplesPerFrame, 0);
    this.#sums = [Promise.resolve(signals.map(({ initialValue }) => initialValue))];
    this.frameCount = Math.max(0, Math.floor((8 * (source.size - byteOffset)) / coding.bits / this.#samplesPerFrame));
  }

  /** Differences can add up to anything. */
  get rails(): [number, number] | undefined {
    const half = 2 ** (this.#coding.bits - 1);
    return this.#signals[0].format === DIFFERENCES ? undefined : [-half, half - 1];
  }

  /** Each signal's samples in so many frames. One that is skewed past `endFrame` is missing. */
  async read(first: number, count: number, endFrame: number): Promise<Float64Array[]> {
    const bySkew = new Map<number, Float64Array[]>();
    for (const skew of new Set(this.#signals.map((signal) => signal.skew))) {
      const from = Math.min(first + skew, endFrame);
      bySkew.set(skew, await this.#readStored(from, Math.min(count, endFrame - from)));
    }
    return this.#signals.map(({ skew, samplesPerFrame }, at) => {
      const stored = bySkew.get(skew)?.[at] ?? new Float64Array();
      if (stored.length === count * samplesPerFrame) return stored;
      const padded = new Float64Array(count * samplesPerFrame).fill(Number.NaN);
      padded.set(stored);
      return padded;
    });
  }

  async #readStored(first: number, count: number): Promise<Float64Array[]> {
    if (this.rails) return this.#decode(first, count, this.rails[0]);
    const stretchFrames = Math.ceil(SAMPLES_BETWEEN_SUMS / this.#samplesPerFrame);
    const stretch = Math.floor(first / stretchFrames);
    while (this.#sums.length <= stretch) {
      const before = this.#sums.length - 1;
      const values = this.#summed(before, before * stretchFrames, stretchFrames);
      this.#sums.push(values.then((all) => all.map((samples) => samples[samples.length - 1])));
      await this.#sums[before + 1];
    }
    const skipped = first - stretch * stretchFrames;
    const values = await this.#summed(stretch, first - skipped, skipped + count);
    return values.map((samples, at) => samples.subarray(skipped * this.#signals[at].samplesPerFrame));
  }

  async #summed(stretch: number, first: number, count: number): Promise<Float64Array[]> {
    const sums = await this.#sums[stretch];
    const all = await this.#decode(first, count, null);
    for (const [at, samples] of all.entries()) {
      for (let i = 0; i < samples.length; i++) samples[i] += i === 0 ? sums[at] : samples[i - 1];
    }
    return all;
  }

  /** A format's least number stands for a missing sample. */
  async #decode(first: number, count: number, missing: number | null): Promise<Float64Array[]> {
    if (count === 0) return this.#signals.map(() => new Float64Array());
    const { bits, get } = this.#coding;
    const width = this.#samplesPerFrame;
    // Twelve bits begin on a byte only at every other sample.
    const lead = (first * width) % 2;
    const from = this.#signals[0].byteOffset + ((first * width - lead) * bits) / 8;
    const view = await viewOf(this.#source, from, Math.ceil(((lead + count * width) * bits) / 8));
    let column = lead;
    return this.#signals.map(({ samplesPerFrame }) => {
      const samples = new Float64Array(count * samplesPerFrame);
      for (let frame = column, at = 0; at < samples.length; frame += width) {
        for (let i = 0; i < samplesPerFrame; i++) {
          const value = get(view, frame + i);
          samples[at++] = value === missing ? Number.NaN : value;
        }
      }
      column += samplesPerFrame;
      return samples;
    });
  }
}
