import { encodeTal } from "../annotations.ts";
import { InputError } from "../errors.ts";
import { formatOf } from "../format.ts";
import { recordsPerBlock } from "../records.ts";
import { digitalRange, pack } from "../samples.ts";
import type { Span } from "../timeline.ts";
import { type Draft, type DraftSignal, segmentsOf } from "./draft.ts";
import { annotationRow, encodeHeader, signalRow } from "./header.ts";
import { chooseRecordDuration } from "./record-duration.ts";
import { copyRecords, untouchedOrigin } from "./untouched.ts";

/**
 * The file's bytes: the header, then a few records at a time. Whatever is not compliant is an error.
 *
 * @example
 * await writeFile("copy.edf", writeEdf(draft));
 */
export async function* writeEdf(draft: Draft): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  const origin = await untouchedOrigin(draft);
  yield* origin ? copyRecords(draft, origin) : writeRecords(draft);
}

/**
 * The whole file in memory.
 *
 * @example
 * const blob = new Blob([await encodeEdf(draft)]);
 */
export async function encodeEdf(draft: Draft): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for await (const chunk of writeEdf(draft)) chunks.push(chunk);
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

async function* writeRecords(draft: Draft): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  const { signals, sampleBytes } = draft;
  const segments = checkedSegments(draft);
  const rates = signals.map(({ rateHz }) => rateHz);
  const lengths = segments.map(({ duration }) => duration);
  const recordDuration = signals.length > 0 ? chooseRecordDuration(rates, lengths, draft.recordDuration) : 0;
  const onsets = signals.length > 0 ? recordOnsets(segments, recordDuration) : [0];

  const fraction = (draft.start.seconds ?? 0) % 1;
  const hasGaps = segments.length > 1;
  const plus = draft.plus || hasGaps || fraction > 0 || draft.annotations.length > 0 || signals.length === 0;
  const lists = plus ? annotationLists(draft, onsets, fraction) : [];
  const longest = lists.reduce(
    (most, list) =>
      Math.max(
        most,
        list.reduce((sum, tal) => sum + tal.length, 0),
      ),
    1,
  );
  const rows = signals.map((signal) => signalRow(signal, draft, recordDuration));
  if (plus) rows.push(annotationRow(draft, Math.ceil(longest / sampleBytes)));
  const format = formatOf(sampleBytes, hasGaps ? "+D" : plus ? "+C" : "");
  yield encodeHeader(draft, { format, recordDuration, recordCount: onsets.length, rows });

  const widths = rows.map(({ samplesPerRecord }) => Number(samplesPerRecord));
  const recordBytes = sampleBytes * widths.reduce((sum, width) => sum + width, 0);
  const step = recordsPerBlock(recordBytes);
  for (let first = 0; first < onsets.length; first += step) {
    const count = Math.min(step, onsets.length - first);
    const block = new Uint8Array(count * recordBytes);
    let column = 0;
    for (const [i, signal] of signals.entries()) {
      const samples = await checkedSamples(signal, draft, first * widths[i], (first + count) * widths[i]);
      for (let row = 0; row < count; row++) {
        pack(samples.subarray(row * widths[i], (row + 1) * widths[i]), sampleBytes, block, row * recordBytes + column);
      }
      column += widths[i] * sampleBytes;
    }
    for (const [row, list] of lists.slice(first, first + count).entries()) {
      let at = row * recordBytes + column;
      for (const tal of list) {
        block.set(tal, at);
        at += tal.length;
      }
    }
    yield block;
  }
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
function annotationLists({ annotations }: Draft, onsets: number[], fraction: number): Uint8Array[][] {
  if (onsets.length === 0 && annotations.length > 0) {
    throw new InputError("length-mismatch", "Signals with no samples leave no room for annotations. Drop the signals.");
  }
  const lists = onsets.map((onset) => [encodeTal({ onset: onset + fraction, duration: null, text: "" })]);
  const perRecord = Math.ceil(annotations.length / lists.length);
  for (const [i, annotation] of annotations.toSorted((a, b) => a.onset - b.onset).entries()) {
    if (!annotation.text)
      throw new InputError("bad-annotation", `The annotation at ${annotation.onset} s has no text.`);
    lists[Math.floor(i / perRecord)].push(encodeTal({ ...annotation, onset: annotation.onset + fraction }));
  }
  return lists;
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
