import { encodeTal } from "../annotations.ts";
import { InputError } from "../errors.ts";
import { formatOf } from "../format.ts";
import { digitalRange, pack } from "../samples.ts";
import type { Span } from "../timeline.ts";
import { type Draft, type DraftSignal, segmentsOf } from "./draft.ts";
import { annotationRow, encodeHeader, signalRow } from "./header.ts";
import { chooseRecordDuration } from "./record-duration.ts";

/** A draft laid out as a file. Any of its records can be made at any time. */
export interface Encoder {
  header: Uint8Array<ArrayBuffer>;
  recordBytes: number;
  recordCount: number;
  encodeRecords(first: number, count: number): Promise<Uint8Array<ArrayBuffer>>;
}

/** Lays a draft out, and reads no samples. Whatever is not compliant is an error. */
export function encoderOf(draft: Draft): Encoder {
  const { signals, sampleBytes } = draft;
  const segments = checkedSegments(draft);
  const rates = signals.map(({ rateHz }) => rateHz);
  const lengths = segments.map(({ duration }) => duration);
  const recordDuration = signals.length > 0 ? chooseRecordDuration(rates, lengths, draft.recordDuration) : 0;
  const onsets = signals.length > 0 ? recordOnsets(segments, recordDuration) : [0];

  const fraction = (draft.start.seconds ?? 0) % 1;
  const hasGaps = segments.length > 1;
  const plus = draft.plus || hasGaps || fraction > 0 || draft.annotations.length > 0 || signals.length === 0;
  const listsOf = plus ? annotationLists(draft, onsets, fraction) : (): Uint8Array[] => [];
  const listBytesOf = (record: number): number => listsOf(record).reduce((sum, tal) => sum + tal.length, 0);
  const longestBytes = onsets.reduce((most, _, record) => Math.max(most, listBytesOf(record)), 1);
  const rows = signals.map((signal) => signalRow(signal, draft, recordDuration));
  if (plus) rows.push(annotationRow(draft, Math.ceil(longestBytes / sampleBytes)));
  const format = formatOf(sampleBytes, hasGaps ? "+D" : plus ? "+C" : "");
  const widths = rows.map(({ samplesPerRecord }) => Number(samplesPerRecord));
  const recordBytes = sampleBytes * widths.reduce((sum, width) => sum + width, 0);

  async function encodeRecords(first: number, count: number): Promise<Uint8Array<ArrayBuffer>> {
    // Asked for together, the signals of one file share one read of it.
    const columns = await Promise.all(
      signals.map((signal, i) => checkedSamples(signal, draft, first * widths[i], (first + count) * widths[i])),
    );
    const block = new Uint8Array(count * recordBytes);
    for (let row = 0; row < count; row++) {
      let at = row * recordBytes;
      for (const [i, samples] of columns.entries()) {
        pack(samples.subarray(row * widths[i], (row + 1) * widths[i]), sampleBytes, block, at);
        at += widths[i] * sampleBytes;
      }
      for (const tal of listsOf(first + row)) {
        block.set(tal, at);
        at += tal.length;
      }
    }
    return block;
  }

  const recordCount = onsets.length;
  const header = encodeHeader(draft, { format, recordDuration, recordCount, rows });
  return { header, recordBytes, recordCount, encodeRecords };
}

function checkedSegments(draft: Draft): Span[] {
  const segments = segmentsOf(draft);
  let end = 0;
  let seconds = 0;
  for (const [i, { onset, duration }] of segments.entries()) {
    if (!(i === 0 ? onset === 0 : onset >= end)) {
      throw new InputError("bad-range", `Segments must start at 0 s and not overlap, but one starts at ${onset} s.`);
    }
    end = onset + duration;
    seconds += duration;
  }
  for (const { label, rateHz, sampleCount } of draft.signals) {
    if (rateHz > 0 && Math.abs(sampleCount - seconds * rateHz) < 0.01) continue;
    const found = `${sampleCount} samples at ${rateHz} Hz`;
    throw new InputError("length-mismatch", `"${label}" has ${found}, but the recording lasts ${seconds} s.`);
  }
  return segments;
}

function recordOnsets(segments: Span[], recordDuration: number): number[] {
  return segments.flatMap(({ onset, duration }) =>
    Array.from({ length: Math.round(duration / recordDuration) }, (_, record) => onset + record * recordDuration),
  );
}

/** Every record is as wide as the fullest, so annotations are dealt out evenly, in order. */
function annotationLists({ annotations }: Draft, onsets: number[], fraction: number): (record: number) => Uint8Array[] {
  if (onsets.length === 0 && annotations.length > 0) {
    throw new InputError("length-mismatch", "Signals with no samples leave no room for annotations. Drop the signals.");
  }
  const tals = annotations
    .toSorted((a, b) => a.onset - b.onset)
    .map((annotation) => {
      if (annotation.text) return encodeTal({ ...annotation, onset: annotation.onset + fraction });
      throw new InputError("bad-annotation", `The annotation at ${annotation.onset} s has no text.`);
    });
  const perRecord = Math.ceil(tals.length / onsets.length);
  return (record) => [
    encodeTal({ onset: onsets[record] + fraction, duration: null, text: "" }),
    ...tals.slice(record * perRecord, (record + 1) * perRecord),
  ];
}

async function checkedSamples(
  signal: DraftSignal,
  draft: Draft,
  start: number,
  end: number,
): Promise<Int16Array | Int32Array> {
  const samples = await signal.digital(start, end);
  const { digitalMin, digitalMax } = digitalRange(draft.sampleBytes);
  const overflows =
    samples instanceof Int32Array && samples.some((sample) => sample < digitalMin || sample > digitalMax);
  if (samples.length === end - start && !overflows) return samples;
  throw new InputError(
    "out-of-range",
    `"${signal.label}" lacks samples ${start} to ${end}, or they do not fit the format.`,
  );
}
