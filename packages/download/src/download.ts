import { open } from "node:fs/promises";
import { InputError } from "@sleepgate/edf-core";
import { type RetryOptions, retry } from "./retry.ts";
import { firstByte, type Requester, watchedRequest } from "./watch.ts";

export interface DownloadOptions extends RetryOptions {
  /** The exact length of a file that never changes. Without it, only a strong ETag makes resuming safe. */
  size?: number;
  /** The caller checks the whole file against a hash, so resuming is safe in any case. */
  isHashChecked?: boolean;
  maxBytes?: number;
  stallMs?: number;
  /** How much of the file is on disk, and its whole length if the server told it. */
  onBytes?(bytes: number, totalBytes: number | null): void;
}

/** Fills `path`, going on from what an earlier call left there. Only the owner may read the file. */
export async function download(path: string, request: Requester, options: DownloadOptions = {}): Promise<void> {
  const { size, maxBytes = size ?? Number.POSITIVE_INFINITY, isHashChecked, onBytes } = options;
  await using file = await open(path, "a", 0o600);
  let etag: string | undefined;
  let furthest = 0;

  await retry(async (madeProgress) => {
    let bytes = (await file.stat()).size;
    if (bytes === size) return;
    const resumable = bytes > 0 && (size === undefined ? isHashChecked || etag !== undefined : bytes < size);
    const headers: Record<string, string> = {};
    if (resumable) Object.assign(headers, { range: `bytes=${bytes}-` }, etag && { "if-range": etag });

    try {
      using watched = await watchedRequest(request, headers, options);
      const { response } = watched;
      if (firstByte(response) !== bytes) {
        await file.truncate(0);
        bytes = 0;
        if (firstByte(response) !== 0) throw new Error("The server sent another range");
      }
      etag = response.headers.get("etag")?.match(/^".*"$/)?.[0];
      const bodyBytes = Number(response.headers.get("content-length"));
      const totalBytes = bodyBytes > 0 ? bytes + bodyBytes : null;
      checkLength(totalBytes ?? bytes, maxBytes);
      for await (const chunk of watched.chunks) {
        bytes += chunk.length;
        checkLength(bytes, maxBytes);
        await file.appendFile(chunk);
        onBytes?.(bytes, totalBytes);
      }
      const expected = size ?? Number(response.headers.get("content-range")?.split("/")[1]);
      if (bytes < expected) throw new Error("The download ended early");
    } finally {
      if (bytes > furthest) madeProgress();
      furthest = Math.max(furthest, bytes);
    }
  }, options);
}

function checkLength(bytes: number, maxBytes: number): void {
  if (bytes > maxBytes) throw new InputError("too-large", `The download is longer than the ${maxBytes} bytes allowed.`);
}
