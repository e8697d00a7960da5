import { ageOn, headerSize, InputError, isGzip } from "@sleepgate/edf-core";
import { LIMITS } from "@sleepgate/schemas";
import { quotaExceeded, readUsage } from "../db/accounts.ts";
import { deleteFile, type FileFacts, type FileRow, recordFile, reserveFile } from "../db/files.ts";
import type { Edge } from "../settings.ts";
import { fileKey } from "../storage/layout.ts";
import { inspectHeader } from "../studies/inspect.ts";
import { PART_BYTES } from "../studies/upload.ts";
import { withoutIdentity } from "./blank.ts";
import { hashing } from "./checksums.ts";
import { type Chunks, Scanner } from "./scanner.ts";

/** A Worker takes 100 MB, which gzip can make far more. */
const MAX_UNPACKED_GIB = 1;

async function* gunzip(packed: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const stream = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = await packed.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  try {
    yield* stream.pipeThrough(new DecompressionStream("gzip"));
  } catch (cause) {
    throw new InputError("bad-gzip", "The gzip file is damaged or cut short. Send it again.", { cause });
  }
}

async function storeParts(upload: R2MultipartUpload, chunks: Chunks): Promise<FileFacts> {
  const hashed = hashing(chunks);
  const sent = new Scanner(hashed.chunks);
  const plain = isGzip(await sent.peek(2)) ? new Scanner(gunzip(sent.rest())) : sent;
  const original = await plain.peek(headerSize(await plain.peek(256), { maxSignals: LIMITS.signals }));
  const blanked = new Scanner(withoutIdentity(plain, original.length));
  const parts: R2UploadedPart[] = [];
  let size = 0;
  for (let part = await blanked.read(PART_BYTES); part.length > 0; part = await blanked.read(PART_BYTES)) {
    size += part.length;
    if (size > MAX_UNPACKED_GIB * 2 ** 30) {
      throw new InputError("too-large", `The limit here is ${MAX_UNPACKED_GIB} GiB. Give a URL, or use /v1/studies.`);
    }
    parts.push(await upload.uploadPart(parts.length + 1, part));
  }
  const { header, durationSeconds } = inspectHeader(original, size, {});
  await upload.complete(parts);
  const age = ageOn(header.start.date, header.patient);
  return { size, duration_seconds: durationSeconds, age, sex: header.patient.sex, ...(await hashed.finish()) };
}

/** Stores a recording that passes through the Worker: unpacked, checked, and with its identity and remarks blanked. */
export async function ingestFile(edge: Edge, account: string, chunks: Chunks): Promise<FileRow> {
  const id = await reserveFile(edge, account);
  const upload = await edge.STORAGE.createMultipartUpload(fileKey(id));
  try {
    const file = await recordFile(edge, id, await storeParts(upload, chunks));
    if (!file) throw quotaExceeded(await readUsage(edge, account));
    return file;
  } catch (error) {
    await Promise.allSettled([upload.abort(), deleteFile(edge, id)]);
    throw error;
  }
}
