import { prepareRecording } from "@sleepgate/client";
import { type ByteSource, blankIdentity, type Edf } from "@sleepgate/edf-core";
import type { Result } from "@sleepgate/schemas";

/** SHA-256, a block at a time. Node has its own, and a browser's takes only a whole file. */
export interface Hasher {
  update(bytes: Uint8Array): unknown;
  digest(): Uint8Array;
}

export interface SameRecordingOptions {
  createHasher(): Hasher;
  /** Told the share of the file that has been read, once for each of up to three passes. */
  onProgress?(fraction: number): void;
  /** Tries the forms of an upload first. */
  wasUploaded?: boolean;
}

const BLOCK_BYTES = 2 ** 22;

/** Recorders round a record's length, so durations are compared no finer than this. */
const DURATION_SLACK_SECONDS = 1;

/**
 * Null if `edf` is the recording that `result` describes, and else the reason why not. A result has the checksum of
 * the bytes that were analysed, so each form in which a file can reach an analysis is tried.
 */
export async function whyNotSameRecording(
  edf: Edf,
  result: Result,
  options: SameRecordingOptions,
): Promise<string | null> {
  const { signals, recordCount, recordDuration } = edf.header;
  const { segments, sha256 } = result.recording;
  if (signals.length !== result.channels.length) {
    return `it has ${signals.length} channels, and the analysed one had ${result.channels.length}`;
  }
  const analysedSeconds = segments.reduce((sum, { duration }) => sum + duration, 0);
  if (Math.abs(recordCount * recordDuration - analysedSeconds) > DURATION_SLACK_SECONDS) return "its length differs";

  const asItIs = async (): Promise<ByteSource> => edf.source;
  const asUploaded = (): Promise<ByteSource> => prepareRecording(edf.source, false);
  const uploads = [asUploaded, () => withBlankHeader(edf)];
  for (const form of options.wasUploaded ? [...uploads, asItIs] : [asItIs, ...uploads]) {
    if ((await checksumOf(await form(), options)) === sha256) return null;
  }
  return "its contents differ";
}

/** An upload from a client that blanked the header, and left the annotations. */
async function withBlankHeader({ source, header }: Edf): Promise<ByteSource> {
  const blank = blankIdentity(await source.read(0, header.headerBytes));
  return {
    size: source.size,
    async read(offset, length) {
      // A copy, since the source may hand out its own buffer.
      const bytes = new Uint8Array(await source.read(offset, length));
      bytes.set(blank.subarray(offset, offset + length));
      return bytes;
    },
  };
}

async function checksumOf(source: ByteSource, { createHasher, onProgress }: SameRecordingOptions): Promise<string> {
  const hasher = createHasher();
  for (let offset = 0; offset < source.size; offset += BLOCK_BYTES) {
    onProgress?.(offset / source.size);
    hasher.update(await source.read(offset, Math.min(BLOCK_BYTES, source.size - offset)));
  }
  return Array.from(hasher.digest(), (byte) => byte.toString(16).padStart(2, "0")).join("");
}
