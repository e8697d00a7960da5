// What a file is, by its first bytes.

import {
  type ByteSource,
  type Header,
  hasEdfSignature,
  headerSize,
  InputError,
  isGzip,
  parseHeader,
  type Start,
} from "@sleepgate/edf-core";
import { formatOf, readStored, type StoredRecording } from "@sleepgate/formats";
import { baseNameOf, parseWfdbAnnotations } from "@sleepgate/scoring";
import { MOST_TEXT_BYTES } from "@sleepgate/tables";
import { Gunzip } from "fflate";
import { isNamedAsRecording } from "./names.ts";
import { headOf, type StudyFile } from "./night.ts";

/** The little of a header that says which recordings belong together. It holds identity, and is never shown. */
export interface RecordingFacts {
  path: string;
  start: Start;
  durationSeconds: number;
  /** The same for files with the same signals. */
  montage: string;
  samplesPerSecond: number;
  hasAnnotations: boolean;
  patient: string;
  /** Where the recording field gives one, as ResMed's does. */
  serialNumber?: string;
}

export type Identified =
  | {
      kind: "recording";
      facts: RecordingFacts /** The paths of the files that its header names. */;
      companions?: string[];
    }
  /** Text, a workbook or annotations, which only reading tells from a scoring. `fault` applies if it is none. */
  | { kind: "document"; isEdf?: boolean; fault?: string }
  /** Meant to be a recording, and none. */
  | { kind: "faulty"; fault: string; companions?: string[] }
  | { kind: "other"; reason: string };

export const NEITHER = "It is neither a recording nor a scoring.";

/** Enough for the header of 63 signals. */
const HEAD_BYTES = 2 ** 14;
const UNPACKED_AT_A_TIME = 2 ** 10;
/** No sensor is sampled more slowly. What is, is a hypnogram or a diary of settings. */
const SLOWEST_SENSOR_HZ = 0.1;
const LEFT_OVER = /\.(bak|part|partial|crdownload|download|tmp)$|\.\w+[~-]$/i;
/** A workbook of today's or of 1997, and text in UTF-16. */
const DOCUMENT_SIGNATURES = [
  [0x50, 0x4b],
  [0xd0, 0xcf],
  [0xff, 0xfe],
  [0xfe, 0xff],
];

/** Text has no control characters but its layout's, DOS's end mark, a terminal's escape, and the zeros of UTF-16. */
function isDocument(bytes: Uint8Array): boolean {
  const isControl = (byte: number): boolean =>
    byte > 0 && byte < 0x20 && !(byte >= 0x09 && byte <= 0x0d) && byte !== 0x1a && byte !== 0x1b;
  const hasSignature = DOCUMENT_SIGNATURES.some(([first, second]) => bytes[0] === first && bytes[1] === second);
  return hasSignature || !bytes.subarray(0, 512).some(isControl);
}

/** As much as is asked for, or a little more. Damaged data gives what came before the damage. */
function unpackHead(packed: Uint8Array, length: number): Uint8Array {
  const head = new Uint8Array(length);
  let filled = 0;
  const gunzip = new Gunzip((chunk) => {
    head.set(chunk.subarray(0, length - filled), filled);
    filled = Math.min(length, filled + chunk.length);
  });
  try {
    for (let at = 0; at < packed.length && filled < length; at += UNPACKED_AT_A_TIME) {
      gunzip.push(packed.subarray(at, at + UNPACKED_AT_A_TIME));
    }
  } catch {
    // What there is of the header says what is wrong.
  }
  return head.subarray(0, filled);
}

async function headerOf(source: ByteSource, first: Uint8Array): Promise<Header> {
  const isPacked = isGzip(first);
  const plain = (bytes: Uint8Array, length: number): Uint8Array => (isPacked ? unpackHead(bytes, length) : bytes);
  const length = headerSize(plain(first, 256));
  const bytes = length > first.length ? await headOf(source, length) : first;
  // A packed file's size says nothing, so its header is believed.
  return parseHeader(plain(bytes, length), isPacked ? Number.MAX_SAFE_INTEGER : source.size);
}

function fromHeader(path: string, header: Header, isPacked: boolean): Identified {
  const { signals, start, recordCount, recordDuration, annotationSlots, raw } = header;
  const hasAnnotations = annotationSlots.length > 0;
  if (!signals.some(({ rateHz }) => rateHz >= SLOWEST_SENSOR_HZ)) {
    if (!hasAnnotations)
      return { kind: "other", reason: "Its signals are too slow for a recording: it is a diary or a summary." };
    return isPacked
      ? { kind: "other", reason: "It holds annotations, and is compressed. Unpack it with gunzip." }
      : { kind: "document", isEdf: true };
  }
  if (recordCount === 0) return { kind: "faulty", fault: "The file has a header but not one whole record." };
  const facts = {
    path,
    start,
    durationSeconds: recordCount * recordDuration,
    montage: signals.map(({ label, rateHz, unit }) => `${label} ${rateHz} ${unit}`).join("\n"),
    samplesPerSecond: signals.reduce((sum, { rateHz }) => sum + rateHz, 0),
    hasAnnotations,
    patient: raw.patient.text.trim(),
    serialNumber: /\bSRN=(\w+)/.exec(raw.recording.text)?.[1],
  };
  return { kind: "recording", facts };
}

function factsOfStored(
  path: string,
  { start, frameRateHz, frameCount, channels, patient }: StoredRecording,
): RecordingFacts {
  return {
    path,
    start,
    durationSeconds: frameCount / frameRateHz,
    montage: channels
      .map(({ label, samplesPerFrame, unit }) => `${label} ${samplesPerFrame * frameRateHz} ${unit}`)
      .join("\n"),
    samplesPerSecond: channels.reduce((sum, { samplesPerFrame }) => sum + samplesPerFrame * frameRateHz, 0),
    hasAnnotations: false,
    patient: JSON.stringify(patient),
  };
}

/** Null unless the file is WFDB's, BrainVision's or GDF. If it is, and cannot be read, that is a fault. */
async function inOtherFormat(file: StudyFile, source: ByteSource, head: Uint8Array): Promise<Identified | null> {
  const format = formatOf(head);
  if (!format) return null;
  const companions: string[] = [];
  async function beside(name: string): Promise<ByteSource | null> {
    const companion = await file.beside(name);
    if (companion) companions.push(companion.path);
    return companion?.open() ?? null;
  }
  try {
    const stored = await readStored(format, { name: baseNameOf(file.path), source, beside });
    return { kind: "recording", facts: factsOfStored(file.path, stored), companions };
  } catch (error) {
    if (error instanceof InputError) return { kind: "faulty", fault: error.message, companions };
    throw error;
  }
}

/** Reads a header and no more. The name only matters for a file that is nothing we know: it says whether that is a fault. */
export async function identify(file: StudyFile): Promise<Identified> {
  const { path } = file;
  if (LEFT_OVER.test(path)) return { kind: "other", reason: "It is a backup, or a download that has not finished." };
  let mayBeScoring: boolean | undefined;
  try {
    const source = await file.open();
    const head = await headOf(source, HEAD_BYTES);
    const isScoringSized = source.size > 0 && source.size <= MOST_TEXT_BYTES;
    mayBeScoring =
      isScoringSized && (isDocument(head) || parseWfdbAnnotations(head, source.size === head.length) !== null);
    const other = hasEdfSignature(head) ? null : await inOtherFormat(file, source, head);
    return other ?? fromHeader(path, await headerOf(source, head), isGzip(head));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const fault = isNamedAsRecording(path) ? error.message : undefined;
    if (mayBeScoring) return { kind: "document", fault };
    if (fault) return { kind: "faulty", fault };
    return { kind: "other", reason: error.code === "not-edf" ? NEITHER : error.message };
  }
}

/** The paths of the data and marker files that a file's header names. */
export const companionsIn = (identified: Identified): string[] =>
  ("companions" in identified && identified.companions) || [];
