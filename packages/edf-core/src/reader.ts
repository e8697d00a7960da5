import { InputError } from "./errors.ts";
import { BLOCK_BYTES } from "./fields.ts";
import { type Header, type HeaderOptions, headerSize, parseHeader } from "./header.ts";
import { recordBlocks } from "./records.ts";
import { copyInto, type Digital, type Physical, scaleInto, type Transfer, unpack } from "./samples.ts";
import { type Selector, selectSignals } from "./select.ts";
import { type Signal, scaleOf } from "./signal.ts";
import { type ByteSource, type Bytes, byteSource, readExactly } from "./source.ts";
import { readTimeline, sampleAt, stretchesBetween, type Timeline } from "./timeline.ts";
import { requireUnitFactor } from "./units.ts";

/** Which signals to read, and which part of them. */
export interface Selection {
  /** All of them, if left out. */
  signals?: Selector | Selector[];
  /** Seconds on the recording's clock. Gaps between the two times hold no samples: see `Edf.timeline()`. */
  from?: number;
  to?: number;
  /** In place of times: the first record, and the one after the last. */
  records?: [start: number, end: number];
}

/** A selection, and the form in which its values are wanted. */
export interface PhysicalSelection extends Selection {
  /** Convert to this unit, such as "uV". */
  unit?: string;
  /** By default 32 where that is true to a hundredth of the signal's own step, as for most EDF files, and else 64. */
  bits?: 32 | 64;
}

/** One signal's description, with the samples that were read. */
export interface Trace<Samples> {
  signal: Signal;
  samples: Samples;
}

/** The selected signals over one epoch. `onset` is in seconds from the recording's start. */
export interface Epoch {
  onset: number;
  traces: Trace<Physical>[];
}

const FLOAT32_ERROR = 2 ** -24;

/**
 * Opens an EDF or BDF recording. It reads the header and nothing more, so a file of any size opens at once.
 *
 * @example
 * ```ts
 * const edf = await openEdf(file);
 * const [ecg] = await edf.read({ signals: "ECG", from: 60, to: 90, unit: "uV" });
 * ```
 */
export async function openEdf(input: Bytes, options?: HeaderOptions): Promise<Edf> {
  const source = byteSource(input);
  const upTo = (length: number): Promise<Uint8Array> => readExactly(source, 0, Math.min(length, source.size));
  const size = headerSize(await upTo(BLOCK_BYTES), options);
  return new Edf(source, parseHeader(await upTo(size), source.size, options));
}

/** An open EDF or BDF file. Each signal is read at its own rate, and only when asked for. */
export class Edf {
  readonly source: ByteSource;
  readonly header: Header;
  #timeline?: Promise<Timeline>;

  constructor(source: ByteSource, header: Header) {
    this.source = source;
    this.header = header;
  }

  /** Segments, gaps, annotations and the exact start. For EDF+ this passes over the file once. */
  timeline(): Promise<Timeline> {
    this.#timeline ??= readTimeline(this.source, this.header);
    return this.#timeline;
  }

  /** Physical values. They are not clamped to the header's range. */
  read({ unit, bits, ...selection }: PhysicalSelection = {}): Promise<Trace<Physical>[]> {
    return this.#gather(selection, (signal, length) => {
      const { gain, offset } = scaleOf(signal.calibration);
      const factor = unit ? requireUnitFactor(signal.calibration ? signal : { ...signal, unit: "" }, unit) : 1;
      const steps = 2 ** (8 * this.header.sampleBytes - 1) + Math.abs(offset / gain);
      const width = bits ?? (steps * FLOAT32_ERROR < 0.01 ? 32 : 64);
      const samples = width === 32 ? new Float32Array(length) : new Float64Array(length);
      return [samples, scaleInto(samples, { gain: gain * factor, offset: offset * factor })];
    });
  }

  /** The integers as stored. */
  readDigital(selection: Selection = {}): Promise<Trace<Digital>[]> {
    return this.#gather(selection, (_, length) => {
      const samples = this.header.sampleBytes === 2 ? new Int16Array(length) : new Int32Array(length);
      return [samples, copyInto(samples)];
    });
  }

  /** Whole epochs, counted from the recording's start. One that a gap touches is passed over. */
  async *epochs(seconds = 30, selection: Omit<PhysicalSelection, "records"> = {}): AsyncGenerator<Epoch> {
    if (!(seconds > 0)) throw new InputError("bad-range", `An epoch cannot last ${seconds} s.`);
    const { segments, duration } = await this.timeline();
    for (const stretch of stretchesBetween(segments, selection.from ?? 0, selection.to ?? duration)) {
      const end = stretch.onset + stretch.duration + 1e-6;
      for (let epoch = sampleAt(stretch.onset, 1 / seconds); (epoch + 1) * seconds <= end; epoch++) {
        const onset = epoch * seconds;
        yield { onset, traces: await this.read({ ...selection, from: onset, to: onset + seconds }) };
      }
    }
  }

  async #gather<Samples>(
    selection: Selection,
    allocate: (signal: Signal, length: number) => [Samples, Transfer],
  ): Promise<Trace<Samples>[]> {
    const { header } = this;
    const rangeOf = await this.#sampleRange(selection);
    const reads = selectSignals(header.signals, selection.signals).map((signal) => {
      const [start, end] = rangeOf(signal).map((sample) => Math.min(sample, signal.sampleCount));
      const [samples, transfer] = allocate(signal, end - start);
      return { signal, start, end, samples, transfer };
    });
    const wanted = reads.filter(({ start, end }) => end > start);
    const firstRecord = Math.min(...wanted.map(({ signal, start }) => Math.floor(start / signal.samplesPerRecord)));
    const endRecord = Math.max(...wanted.map(({ signal, end }) => Math.ceil(end / signal.samplesPerRecord)));
    const recordSamples = header.recordBytes / header.sampleBytes;

    for await (const { bytes, first, count } of recordBlocks(this.source, header, firstRecord, endRecord)) {
      const block = unpack(bytes, header.sampleBytes);
      for (const { signal, start, end, transfer } of wanted) {
        const width = signal.samplesPerRecord;
        const column = signal.byteOffset / header.sampleBytes;
        for (let row = 0, sample = first * width; row < count; row++, sample += width) {
          const from = Math.max(sample, start);
          const length = Math.min(sample + width, end) - from;
          if (length > 0) transfer(block, row * recordSamples + column + from - sample, from - start, length);
        }
      }
    }
    return reads.map(({ signal, samples }) => ({ signal, samples }));
  }

  async #sampleRange({ from, to, records }: Selection): Promise<(signal: Signal) => number[]> {
    if (from === undefined && to === undefined) {
      const [start, end] = records ?? [0, this.header.recordCount];
      if (!(Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start <= end)) {
        throw new InputError("bad-range", `${start} to ${end} is not a range of records.`);
      }
      return ({ samplesPerRecord }) => [start * samplesPerRecord, end * samplesPerRecord];
    }
    const { segments } = await this.timeline();
    const first = from ?? 0;
    const last = to ?? Number.POSITIVE_INFINITY;
    if (!(first <= last))
      throw new InputError("bad-range", `The range ends at ${last} s, before its start at ${first} s.`);
    const stretches = stretchesBetween(segments, first, last);
    const start = stretches[0]?.storedOnset ?? 0;
    const end = stretches.reduce((sum, { duration }) => sum + duration, start);
    return ({ rateHz }) => [sampleAt(start, rateHz), sampleAt(end, rateHz)];
  }
}
