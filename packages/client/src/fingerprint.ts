import type { ByteSource } from "@sleepgate/edf-core";

const CHUNK_BYTES = 2 ** 22;
/** Reading and hashing both happen off the main thread, so several chunks at once use several cores. */
const CHUNKS_AT_ONCE = 4;

async function sha256(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Covers every byte: two nights from one recorder have the same size and, once blanked, the same header. */
export async function fingerprint(file: ByteSource, context: unknown, signal?: AbortSignal): Promise<string> {
  const hashes: string[] = [];
  let nextChunk = 0;
  async function work(): Promise<void> {
    const scratch = new Uint8Array(Math.min(CHUNK_BYTES, file.size));
    while (nextChunk * CHUNK_BYTES < file.size) {
      signal?.throwIfAborted();
      const chunk = nextChunk++;
      const offset = chunk * CHUNK_BYTES;
      const length = Math.min(CHUNK_BYTES, file.size - offset);
      const bytes = await file.read(offset, length, scratch);
      // A digest refuses shared memory, which the caller's own buffer may be.
      if (bytes.buffer !== scratch.buffer) scratch.set(bytes);
      hashes[chunk] = await sha256(scratch.subarray(0, length));
    }
  }
  await Promise.all(Array.from({ length: CHUNKS_AT_ONCE }, work));
  return sha256(new TextEncoder().encode(JSON.stringify([context, hashes])));
}
