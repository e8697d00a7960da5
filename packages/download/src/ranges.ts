import { type FileHandle, open } from "node:fs/promises";
import { HttpError, retry } from "./retry.ts";
import { firstByte, type Requester, watchedRequest } from "./watch.ts";

export interface RangeOptions {
  /** The exact length of a file that never changes. */
  size: number;
  /** Each range is held in memory until it is whole. By default that of an uploaded part, which R2 stores as one. */
  rangeBytes?: number;
  /** Ranges in flight at once. */
  concurrency?: number;
  stallMs?: number;
  signal?: AbortSignal;
  /** Repeats the fetching of one range after a fault. By default, `retry`. */
  persist?(action: () => Promise<void>, signal: AbortSignal): Promise<void>;
}

/** Fills `path` over several connections, since one is slower than a data centre's line. Only the owner may read it. */
export async function downloadRanges(path: string, request: Requester, options: RangeOptions): Promise<void> {
  const { size, rangeBytes = 8 * 2 ** 20, concurrency = 4, stallMs } = options;
  const { persist = (action, signal) => retry(action, { signal }) } = options;
  const failure = new AbortController();
  const signal = AbortSignal.any([failure.signal, options.signal ?? failure.signal]);
  await using file = await open(path, "w", 0o600);
  let nextOffset = 0;

  /** A try that breaks off leaves its bytes for the next to go on from. */
  async function fetchRange(bytes: Uint8Array, offset: number): Promise<void> {
    const isLast = offset + bytes.length === size;
    let filled = 0;
    await persist(async () => {
      const first = offset + filled;
      const range = `bytes=${first}-${isLast ? "" : offset + bytes.length - 1}`;
      const isWholeFile = first === 0 && isLast;
      using watched = await watchedRequest(request, isWholeFile ? {} : { range }, { stallMs, signal });
      if (firstByte(watched.response) !== first) throw new HttpError(watched.response.status);
      for await (const chunk of watched.chunks) {
        const wanted = chunk.subarray(0, bytes.length - filled);
        bytes.set(wanted, filled);
        filled += wanted.length;
        if (wanted.length < chunk.length) break;
      }
      if (filled < bytes.length) throw new Error("The download ended early");
    }, signal);
  }

  async function work(): Promise<void> {
    const buffer = new Uint8Array(Math.min(rangeBytes, size));
    while (nextOffset < size) {
      const offset = nextOffset;
      nextOffset += rangeBytes;
      const bytes = buffer.subarray(0, size - offset);
      await fetchRange(bytes, offset);
      await writeAt(file, bytes, offset);
    }
  }

  const workers = Math.min(concurrency, Math.ceil(size / rangeBytes));
  await Promise.all(Array.from({ length: workers }, () => work().catch((error) => failure.abort(error))));
  signal.throwIfAborted();
}

/** A disk that is filling up takes some of the bytes without complaint, and refuses only the rest. */
async function writeAt(file: FileHandle, bytes: Uint8Array, offset: number): Promise<void> {
  for (let written = 0; written < bytes.length; ) {
    written += (await file.write(bytes, written, bytes.length - written, offset + written)).bytesWritten;
  }
}
