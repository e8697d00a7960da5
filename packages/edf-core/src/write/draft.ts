import type { Annotation } from "../annotations.ts";
import { InputError } from "../errors.ts";
import { isPlus, type SampleBytes } from "../format.ts";
import { ANONYMOUS } from "../identity.ts";
import type { Edf, Trace } from "../reader.ts";
import { type Digital, digitalRange } from "../samples.ts";
import { type Calibration, type SignalText, scaleOf } from "../signal.ts";
import type { Start } from "../start.ts";
import { fieldText, toAscii } from "../text.ts";
import type { Span } from "../timeline.ts";
import { fitNumber } from "./numbers.ts";

/** A signal of a draft. Its samples are fetched only when they are written. */
export interface DraftSignal extends SignalText {
  rateHz: number;
  sampleCount: number;
  calibration: Calibration;
  /** The stored integers from `start` up to `end`. The writer asks for them in order, a few records at a time. */
  digital(start: number, end: number): Digital | Promise<Digital>;
}

/** A file yet to be written. It is a plain value: change it by copying, as in `{ ...draft, annotations }`. */
export interface Draft {
  /** 2 for EDF, 3 for BDF. */
  sampleBytes: SampleBytes;
  /** EDF+ is also written whenever annotations, gaps or a sub-second start need it. */
  plus: boolean;
  patient: string;
  recording: string;
  start: Start;
  signals: DraftSignal[];
  annotations: Annotation[];
  /** The stretches that the samples fill. Left out, they run on with no gap. */
  segments?: Span[];
  /** Used if every rate and segment fits it. */
  recordDuration?: number;
  /** What the draft was read from, so that all that is untouched keeps its bytes. */
  origin?: { edf: Edf; draft: Draft };
}

/**
 * A new recording. By default it is anonymous EDF+ that starts at midnight.
 *
 * @example
 * ```ts
 * const draft = createDraft({ signals: [createSignal({ label: "Belt", unit: "mV", rateHz: 32, samples })] });
 * const bytes = await encodeEdf(draft);
 * ```
 */
export function createDraft(parts: Partial<Omit<Draft, "origin">> = {}): Draft {
  const start = { date: null, seconds: 0 };
  return { sampleBytes: 2, plus: true, ...ANONYMOUS, start, signals: [], annotations: [], ...parts };
}

/**
 * A draft of an open file, for editing. No samples are read until it is written. Header text becomes ASCII.
 *
 * @example
 * ```ts
 * const night = await draftOf(await openEdf(file));
 * await writeFile("shared.edf", writeEdf(anonymize(dropSignals(night, "Light"))));
 * ```
 */
export async function draftOf(edf: Edf): Promise<Draft> {
  const { header } = edf;
  const { start, segments, annotations } = await edf.timeline();
  const readRecords = lastRecordsOf(edf);
  const signals = header.signals
    .filter(({ rateHz }) => rateHz > 0)
    .map(
      ({
        index,
        label,
        transducer,
        unit,
        prefiltering,
        rateHz,
        sampleCount,
        calibration,
        samplesPerRecord,
      }): DraftSignal => ({
        label: toAscii(label).slice(0, 16),
        transducer: toAscii(transducer).slice(0, 80),
        unit: calibration ? toAscii(unit).slice(0, 8) : "",
        prefiltering: toAscii(prefiltering).slice(0, 80),
        rateHz,
        sampleCount,
        calibration: storable(calibration, header.sampleBytes),
        async digital(from, to) {
          const first = Math.floor(from / samplesPerRecord);
          const traces = await readRecords(index, first, Math.ceil(to / samplesPerRecord));
          const skipped = first * samplesPerRecord;
          return traces.samples.subarray(from - skipped, to - skipped);
        },
      }),
    );
  const draft: Draft = {
    sampleBytes: header.sampleBytes,
    plus: isPlus(header.format),
    patient: toAscii(fieldText(header.raw.patient.text)).slice(0, 80),
    recording: toAscii(fieldText(header.raw.recording.text)).slice(0, 80),
    start,
    signals,
    annotations,
    segments,
    recordDuration: header.recordDuration,
  };
  return { ...draft, origin: { edf, draft: snapshot(draft) } };
}

/** The same line, within what the format can store. ResMed declares ranges of up to 65534 for 16 bits. */
function storable(calibration: Calibration | null, sampleBytes: SampleBytes): Calibration {
  const widest = digitalRange(sampleBytes);
  const fits = (digital: number): boolean =>
    Number.isInteger(digital) && digital >= widest.digitalMin && digital <= widest.digitalMax;
  if (calibration && fits(calibration.digitalMin) && fits(calibration.digitalMax)) return calibration;
  const { gain, offset } = scaleOf(calibration);
  const physicalMin = fitNumber(widest.digitalMin * gain + offset, "up");
  const physicalMax = fitNumber(widest.digitalMax * gain + offset, "up");
  return { ...widest, physicalMin, physicalMax };
}

/** The draft's lists may be changed in place, so its origin keeps its own. */
function snapshot(draft: Draft): Draft {
  const { annotations, segments } = draft;
  return {
    ...draft,
    ...structuredClone({ annotations, segments }),
    signals: draft.signals.map((signal) => ({ ...signal })),
  };
}

const CACHED_BYTES = 2 ** 24;

/** The writer asks each signal for the same few records, which are then read once. */
function lastRecordsOf(edf: Edf): (index: number, start: number, end: number) => Promise<Trace<Digital>> {
  let last: { start: number; end: number; traces: Promise<Trace<Digital>[]> } | undefined;
  return async (index, start, end) => {
    if ((end - start) * edf.header.recordBytes > CACHED_BYTES) {
      return (await edf.readDigital({ signals: index, records: [start, end] }))[0];
    }
    if (last?.start !== start || last.end !== end)
      last = { start, end, traces: edf.readDigital({ records: [start, end] }) };
    return (await last.traces)[index];
  };
}

/** What `createSignal` needs: a label, a rate, and samples in the physical unit. */
export interface NewSignal extends Partial<SignalText> {
  label: string;
  rateHz: number;
  samples: ArrayLike<number>;
  /** By default the samples' own range. */
  physicalRange?: [min: number, max: number];
  sampleBytes?: SampleBytes;
}

/** A signal from physical values. One outside `physicalRange`, or not a number, is an error. */
export function createSignal({ samples, physicalRange, sampleBytes = 2, ...text }: NewSignal): DraftSignal {
  const { label, rateHz, transducer = "", unit = "", prefiltering = "" } = text;
  const [low, high] = rangeOf(samples);
  const [min, max] = physicalRange ?? [low, high > low ? high : low + 1];
  if (!(Number.isFinite(high - low) && low >= Math.min(min, max) && high <= Math.max(min, max))) {
    throw new InputError(
      "out-of-range",
      `"${label}" runs from ${low} to ${high}, which is not within ${min} to ${max}.`,
    );
  }
  const calibration = {
    ...digitalRange(sampleBytes),
    physicalMin: fitNumber(min, min < max ? "down" : "up"),
    physicalMax: fitNumber(max, min < max ? "up" : "down"),
  };
  const stored = quantise(samples, calibration, sampleBytes);
  const digital = (start: number, end: number): Digital => stored.subarray(start, end);
  return { label, transducer, unit, prefiltering, rateHz, sampleCount: samples.length, calibration, digital };
}

// These loops stay out of `createSignal`: V8 13.6 can mix up the numbers of objects made after a hot loop.
function rangeOf(samples: ArrayLike<number>): Float64Array {
  const range = new Float64Array(2).fill(samples[0] ?? 0);
  for (let i = 0; i < samples.length; i++) {
    range[0] = Math.min(range[0], samples[i]);
    range[1] = Math.max(range[1], samples[i]);
  }
  return range;
}

function quantise(samples: ArrayLike<number>, calibration: Calibration, sampleBytes: SampleBytes): Digital {
  const { gain, offset } = scaleOf(calibration);
  const stored = sampleBytes === 2 ? new Int16Array(samples.length) : new Int32Array(samples.length);
  for (let i = 0; i < samples.length; i++) stored[i] = Math.round((samples[i] - offset) / gain);
  return stored;
}

/** All of a draft signal's samples, in its physical unit. */
export async function physicalValues(signal: DraftSignal): Promise<Float64Array> {
  const { gain, offset } = scaleOf(signal.calibration);
  return new Float64Array(await signal.digital(0, signal.sampleCount)).map((sample) => sample * gain + offset);
}

export function segmentsOf({ segments, signals: [first] }: Draft): Span[] {
  if (!first) return [];
  return segments ?? [{ onset: 0, duration: first.sampleCount / first.rateHz }];
}
