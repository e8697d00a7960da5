import { type Annotation, parseTals } from "./annotations.ts";
import type { Warning } from "./errors.ts";
import { condense, type Header } from "./header.ts";
import { recordBlocks } from "./records.ts";
import type { ByteSource } from "./source.ts";
import { type Start, shiftStart } from "./start.ts";

/** Seconds from the first sample. */
export interface Span {
  onset: number;
  duration: number;
}

/** Records that follow each other with no gap. */
export interface Segment extends Span {
  firstRecord: number;
  recordCount: number;
}

/** Samples and annotations on one clock, which starts at the first sample. */
export interface Timeline {
  start: Start;
  /** From the first sample to the last, gaps included. */
  duration: number;
  segments: Segment[];
  gaps: Span[];
  /** From all annotation signals, by onset. */
  annotations: Annotation[];
  warnings: Warning[];
}

/** Onsets are written to limited precision, so a smaller step is no gap. */
const JITTER_SECONDS = 0.001;
const round = (seconds: number): number => Number(seconds.toFixed(7));

export async function readTimeline(source: ByteSource, header: Header): Promise<Timeline> {
  const { annotationSlots, recordCount, recordDuration, recordBytes, sampleBytes } = header;
  const warnings: Warning[] = [];
  const annotations: Annotation[] = [];
  const onsets = new Float64Array(annotationSlots.length > 0 ? recordCount : 0).fill(Number.NaN);
  for await (const { bytes, first, count } of recordBlocks(source, header, 0, onsets.length)) {
    for (let record = first; record < first + count; record++) {
      for (const slot of annotationSlots) {
        const at = (record - first) * recordBytes + slot.byteOffset;
        const fileOffset = header.headerBytes + first * recordBytes + at;
        const tals = parseTals(bytes.subarray(at, at + slot.samplesPerRecord * sampleBytes), fileOffset, warnings);
        if (slot === annotationSlots[0] && tals[0] && !tals[0].texts[0]) onsets[record] = tals[0].onset;
        for (const { onset, duration, texts } of tals) {
          for (const text of texts) if (text) annotations.push({ onset, duration, text });
        }
      }
    }
  }

  const zero = onsets[0] || 0;
  const segments = recordDuration > 0 && recordCount > 0 ? findSegments(header, onsets, zero, warnings) : [];
  const end = ({ onset, duration }: Span): number => round(onset + duration);
  return {
    start: shiftStart(header.start, zero),
    duration: segments.length > 0 ? end(segments[segments.length - 1]) : 0,
    segments,
    gaps: segments
      .slice(1)
      .map(({ onset }, i) => ({ onset: end(segments[i]), duration: round(onset - end(segments[i])) })),
    annotations: annotations
      .map((annotation) => ({ ...annotation, onset: round(annotation.onset - zero) }))
      .sort((a, b) => a.onset - b.onset),
    warnings: condense(warnings),
  };
}

function findSegments(header: Header, onsets: Float64Array, zero: number, warnings: Warning[]): Segment[] {
  const { recordDuration, recordCount, format } = header;
  const isMarked = format.endsWith("+D");
  // A file that calls itself continuous is believed, unless most of a record is missing.
  const tolerance = isMarked ? JITTER_SECONDS : Math.max(JITTER_SECONDS, Math.min(1, 0.75 * recordDuration));
  const starts = [{ onset: 0, firstRecord: 0 }];
  let expected = 0;
  let untimed = 0;
  let overlapping = 0;
  for (const [record, stated] of onsets.entries()) {
    const onset = stated - zero;
    if (Number.isNaN(onset)) untimed++;
    else if (onset < expected - tolerance) overlapping++;
    else {
      if (onset > expected + tolerance) starts.push({ onset: round(onset), firstRecord: record });
      expected = onset;
    }
    expected += recordDuration;
  }

  const placed = "Each was placed straight after the one before.";
  if (untimed) warnings.push({ code: "untimed-records", message: `${untimed} records carry no time. ${placed}` });
  if (overlapping)
    warnings.push({ code: "overlapping-records", message: `${overlapping} records go back in time. ${placed}` });
  if (starts.length > 1 && !isMarked) {
    warnings.push({ code: "unmarked-gaps", message: "The file is marked continuous, but its records have gaps." });
  }
  return starts.map(({ onset, firstRecord }, i) => {
    const count = (starts[i + 1]?.firstRecord ?? recordCount) - firstRecord;
    return { onset, duration: round(count * recordDuration), firstRecord, recordCount: count };
  });
}

/** A stretch with no gap, and where it lies once the gaps are taken out. */
export interface Stretch extends Span {
  storedOnset: number;
}

/** The parts of the segments that fall between two times. */
export function stretchesBetween(segments: Span[], from: number, to: number): Stretch[] {
  let stored = 0;
  return segments.flatMap((segment) => {
    const onset = Math.max(from, segment.onset);
    const duration = round(Math.min(to, segment.onset + segment.duration) - onset);
    const storedOnset = round(stored + onset - segment.onset);
    stored += segment.duration;
    return duration > 0 ? [{ onset, duration, storedOnset }] : [];
  });
}

/** The first sample at or after a time, counted with the gaps taken out. */
export function sampleAt(storedSeconds: number, rateHz: number): number {
  return Math.max(0, Math.ceil(storedSeconds * rateHz - 1e-3));
}
