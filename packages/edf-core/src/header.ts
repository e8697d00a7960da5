import { InputError, type Warning } from "./errors.ts";
import {
  BLOCK_BYTES,
  FILE_FIELDS,
  fieldNumber,
  type RawHeader,
  SIGNAL_FIELDS,
  splitFields,
  unlocatable,
} from "./fields.ts";
import { type Format, formatOf, hasEdfSignature, isPlus, refuseLookalikes, type SampleBytes } from "./format.ts";
import { type Patient, parsePatient, parseRecording, type RecordingDetails } from "./identity.ts";
import {
  isAnnotationLabel,
  parseCalibration,
  parseFilters,
  parseSamplesPerRecord,
  parseSignalText,
  type Signal,
  type Slot,
  signalName,
} from "./signal.ts";
import { parseStart, type Start } from "./start.ts";
import { fieldText } from "./text.ts";

/** What a file's header says, put right where it is plainly wrong. Each repair is among the `warnings`. */
export interface Header {
  format: Format;
  sampleBytes: SampleBytes;
  patient: Patient;
  recording: RecordingDetails;
  /** To the second. `Edf.timeline()` adds the fraction. */
  start: Start;
  headerBytes: number;
  recordBytes: number;
  /** In seconds. */
  recordDuration: number;
  /** The whole records that can be read. */
  recordCount: number;
  /** Null when the recorder never filled it in. */
  declaredRecordCount: number | null;
  /** After the last record that is read. */
  leftoverBytes: number;
  signals: Signal[];
  annotationSlots: Slot[];
  warnings: Warning[];
  raw: RawHeader;
}

/** Limits on the headers that are read. */
export interface HeaderOptions {
  /** Refuse a file with more signals, before their headers are looked at. */
  maxSignals?: number;
}

const OWNER = "The header";

/** The whole header's size, from the file's first 256 bytes. */
export function headerSize(head: Uint8Array, { maxSignals = 9999 }: HeaderOptions = {}): number {
  refuseLookalikes(head);
  const [fields] = splitFields(FILE_FIELDS, head, 0, 1);
  const count = fieldNumber(fields.signalCount, OWNER, []) ?? 0;
  const isCount = Number.isInteger(count) && count > 0;
  const size = BLOCK_BYTES * (count + 1);
  if (!hasEdfSignature(head) && !(isCount && fieldNumber(fields.headerBytes, OWNER, []) === size)) {
    throw new InputError("not-edf", "This is not an EDF or BDF file: it has no such header. Export the study as EDF.");
  }
  if (head.length < BLOCK_BYTES) throw cutShort(head.length, `at least ${BLOCK_BYTES}`);
  if (!isCount) throw unlocatable(fields.signalCount, OWNER);
  if (count > maxSignals) {
    throw new InputError(
      "too-many-signals",
      `The file has ${count} signals, and the limit is ${maxSignals}. Drop some.`,
    );
  }
  return size;
}

function cutShort(length: number, needed: number | string): InputError {
  return new InputError(
    "header-cut-short",
    `The header is cut short: it ends at byte ${length} and needs ${needed} bytes. Copy or export the file again.`,
  );
}

/**
 * `bytes` holds at least the whole header, and `fileSize` says how many records really follow it.
 *
 * @example
 * const { signals, recordCount } = parseHeader(bytes, bytes.length);
 */
export function parseHeader(bytes: Uint8Array, fileSize: number, options?: HeaderOptions): Header {
  const headerBytes = headerSize(bytes, options);
  const present = Math.min(bytes.length, fileSize);
  if (present < headerBytes) throw cutShort(present, headerBytes);
  const [fields] = splitFields(FILE_FIELDS, bytes, 0, 1);
  const raw = { ...fields, signals: splitFields(SIGNAL_FIELDS, bytes, BLOCK_BYTES, headerBytes / BLOCK_BYTES - 1) };
  const warnings: Warning[] = [];

  fieldNumber(raw.signalCount, OWNER, warnings);
  if (!hasEdfSignature(bytes)) warnings.push({ code: "bad-version", message: 'The version (byte 0) is not "0".' });
  if (fieldNumber(raw.headerBytes, OWNER, warnings) !== headerBytes) {
    const message = `The header size (byte ${raw.headerBytes.offset}) is wrong, and was taken to be ${headerBytes}.`;
    warnings.push({ code: "bad-header-size", message });
  }
  const recordDuration = fieldNumber(raw.recordDuration, OWNER, warnings);
  if (recordDuration === null || recordDuration < 0 || recordDuration >= 1e8)
    throw unlocatable(raw.recordDuration, OWNER);

  const sampleBytes = /^.BIOSEMI/s.test(raw.version.text) ? 3 : 2;
  const variant = /^\s*[EB]DF\+(D?)/i.exec(raw.reserved.text);
  const continuity = variant?.[1] ? "+D" : "+C";
  const format = formatOf(sampleBytes, variant ? continuity : "");
  const { slots, recordBytes } = layOutRecord(raw, sampleBytes, warnings);
  const records = countRecords(raw, fileSize - headerBytes, recordBytes, warnings);
  const { signals, annotationSlots } = parseSignals(raw, slots, records.recordCount, recordDuration, warnings);
  if (isPlus(format) && annotationSlots.length === 0) {
    const message = `The file is marked ${format} but has no annotation signal. It was read as continuous.`;
    warnings.push({ code: "no-annotation-signal", message });
  }

  const recording = parseRecording(fieldText(raw.recording.text));
  return {
    format,
    sampleBytes,
    patient: parsePatient(fieldText(raw.patient.text)),
    recording,
    start: parseStart(raw, recording.startDate, warnings),
    headerBytes,
    recordBytes,
    recordDuration,
    ...records,
    signals,
    annotationSlots,
    warnings: condense(warnings),
    raw,
  };
}

function layOutRecord(
  raw: RawHeader,
  sampleBytes: number,
  warnings: Warning[],
): { slots: Slot[]; recordBytes: number } {
  let recordBytes = 0;
  const slots = raw.signals.map((signal, position) => {
    const samplesPerRecord = parseSamplesPerRecord(signal, signalName(signal, position), warnings);
    const byteOffset = recordBytes;
    recordBytes += samplesPerRecord * sampleBytes;
    return { byteOffset, samplesPerRecord };
  });
  return { slots, recordBytes };
}

function countRecords(
  raw: RawHeader,
  bodyBytes: number,
  recordBytes: number,
  warnings: Warning[],
): Pick<Header, "recordCount" | "declaredRecordCount" | "leftoverBytes"> {
  const present = recordBytes === 0 ? 0 : Math.floor(bodyBytes / recordBytes);
  const stated = fieldNumber(raw.recordCount, OWNER, warnings) ?? -1;
  // A recorder that stopped before closing the file leaves -1, or sometimes 0.
  const isFinal = Number.isInteger(stated) && (stated > 0 || (stated === 0 && present === 0));
  const recordCount = isFinal ? Math.min(stated, present) : present;
  const leftoverBytes = bodyBytes - recordCount * recordBytes;
  if (!isFinal) {
    const message = `The record count (byte ${raw.recordCount.offset}) was never filled in. The file holds ${present}.`;
    warnings.push({ code: "record-count-unknown", message });
  } else if (present < stated) {
    const message = `The file is cut short: it holds ${present} of ${stated} records, and ${leftoverBytes} bytes more.`;
    warnings.push({ code: "truncated", message });
  }
  if (leftoverBytes > 0 && !(isFinal && present < stated)) {
    warnings.push({ code: "surplus-bytes", message: `${leftoverBytes} bytes after the last record were not read.` });
  }
  return { recordCount, declaredRecordCount: isFinal ? stated : null, leftoverBytes };
}

function parseSignals(
  raw: RawHeader,
  slots: Slot[],
  recordCount: number,
  recordDuration: number,
  warnings: Warning[],
): Pick<Header, "signals" | "annotationSlots"> {
  const signals: Signal[] = [];
  const annotationSlots: Slot[] = [];
  const labels = new Set<string>();
  for (const [position, fields] of raw.signals.entries()) {
    const owner = signalName(fields, position);
    const slot = slots[position];
    const text = parseSignalText(fields, owner, warnings);
    if (isAnnotationLabel(text.label)) {
      if (slot.samplesPerRecord > 0) annotationSlots.push(slot);
      continue;
    }
    if (labels.has(text.label)) warnings.push({ code: "duplicate-label", message: `${owner} repeats a label.` });
    labels.add(text.label);
    // Rounding makes 3 samples in 0.3 s exactly 10 Hz.
    const rateHz = Number((slot.samplesPerRecord / recordDuration).toPrecision(15));
    signals.push({
      index: signals.length,
      ...text,
      ...slot,
      rateHz: Number.isFinite(rateHz) ? rateHz : 0,
      sampleCount: slot.samplesPerRecord * recordCount,
      calibration: parseCalibration(fields, owner, warnings),
      filters: parseFilters(text.prefiltering),
    });
  }
  return { signals, annotationSlots };
}

const EXAMPLES = 3;

/** Keeps the first few warnings of each code, and counts the rest. */
export function condense(warnings: Warning[]): Warning[] {
  const codes = new Set(warnings.map(({ code }) => code));
  return [...codes].flatMap((code) => {
    const alike = warnings.filter((warning) => warning.code === code);
    if (alike.length <= EXAMPLES) return alike;
    return [
      ...alike.slice(0, EXAMPLES - 1),
      { code, message: `${alike.length - EXAMPLES + 1} more of the same kind.` },
    ];
  });
}
