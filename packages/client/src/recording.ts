import {
  ageOn,
  annotationRanges,
  type ByteSource,
  type Bytes,
  blankIdentity,
  byteSource,
  endOfRecords,
  InputError,
  isGzip,
  openEdf,
  remarkBlanker,
} from "@sleepgate/edf-core";
import { LIMITS, type Sex } from "@sleepgate/schemas";
import { meaningOf } from "@sleepgate/scoring/wording";

/** A file as it will be uploaded. */
export interface Recording {
  size: number;
  header: Uint8Array<ArrayBuffer>;
  age?: number;
  sex?: Sex;
  read(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>>;
}

const CHUNK_BYTES = 2 ** 22;

/** Into a Blob, which a browser may keep on disk. */
async function gunzip(source: ByteSource): Promise<Blob> {
  let offset = 0;
  let size = 0;
  const packed = new ReadableStream<BufferSource>({
    async pull(controller) {
      const length = Math.min(CHUNK_BYTES, source.size - offset);
      if (length === 0) return controller.close();
      controller.enqueue(new Uint8Array(await source.read(offset, length)));
      offset += length;
    },
  });
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > LIMITS.bytes) throw new RangeError("Past the limit");
      controller.enqueue(chunk);
    },
  });
  try {
    return await new Response(packed.pipeThrough(new DecompressionStream("gzip")).pipeThrough(limit)).blob();
  } catch (cause) {
    throw size > LIMITS.bytes
      ? new InputError("too-large", `Unpacked, the file is past the limit of ${LIMITS.bytes / 2 ** 30} GiB. Split it.`)
      : new InputError("bad-gzip", "The gzip file is damaged or cut short. Copy or download it again.", { cause });
  }
}

/** The file's plain bytes: itself, or what it unpacks to. */
export async function plainBytes(file: Bytes): Promise<ByteSource> {
  const source = byteSource(file);
  return source.size >= 2 && isGzip(await source.read(0, 2)) ? byteSource(await gunzip(source)) : source;
}

/**
 * A file as the client uploads it: unpacked and, without `keepIdentity`, blanked as it is read. The patient, the
 * recording's details, the date, and all text in annotations that no analysis uses are gone. The size is the same.
 */
export async function prepareRecording(file: Bytes, keepIdentity: boolean): Promise<Recording> {
  const { source, header: parsed } = await openEdf(await plainBytes(file), { maxSignals: LIMITS.signals });
  const original = await source.read(0, parsed.headerBytes);
  const header = keepIdentity ? new Uint8Array(original) : blankIdentity(original);
  const blankRemarks = remarkBlanker(meaningOf);

  async function readPlain(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    const own = new Uint8Array(length);
    const bytes = await source.read(offset, length, own);
    if (bytes.length !== length) throw new InputError("file-changed", "The file shrank while being sent. Try again.");
    // The source may hand out the caller's own buffer, which must not be blanked.
    if (bytes.buffer !== own.buffer) own.set(bytes);
    own.set(header.subarray(offset, offset + length));
    return own;
  }

  async function readBlanked(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    const ranges = [...annotationRanges(parsed, { start: offset, end: offset + length })];
    // An annotation that is cut by either end is read whole, so that each byte is the same however it is asked for.
    const first = Math.min(offset, ranges[0]?.start ?? offset);
    const bytes = await readPlain(first, Math.max(offset + length, ranges.at(-1)?.end ?? 0) - first);
    for (const { start, end } of ranges) blankRemarks(bytes.subarray(start - first, end - first));
    bytes.fill(0, Math.max(0, endOfRecords(parsed) - first));
    return bytes.subarray(offset - first, offset - first + length);
  }

  return {
    size: source.size,
    header,
    age: ageOn(parsed.start.date, parsed.patient) ?? undefined,
    sex: parsed.patient.sex ?? undefined,
    read: keepIdentity ? readPlain : readBlanked,
  };
}
