// The recording's bytes. They pass through a few buffers that are used again, since `arrayBuffer()` would leave a copy
// of every page behind, and a browser collects those only once there are dozens of megabytes.
import { plainBytes } from "@sleepgate/client";
import { type ByteSource, httpSource, isGzip } from "@sleepgate/edf-core";

const CHUNK_BYTES = 2 ** 19;
const spareBuffers: ArrayBuffer[] = [];

/** Null in a browser whose streams cannot fill a buffer that they are given. */
function bufferReaderOf(stream: ReadableStream<Uint8Array>): ReadableStreamBYOBReader | null {
  try {
    return stream.getReader({ mode: "byob" });
  } catch {
    return null;
  }
}

/** Gives the part of `target` that was filled. If the file has shrunk that is too short, which the EDF reader notices. */
async function fill(target: Uint8Array, stream: ReadableStream<Uint8Array>): Promise<Uint8Array> {
  const reader = bufferReaderOf(stream);
  if (!reader) return new Uint8Array(await new Response(stream).arrayBuffer());
  let filled = 0;
  let chunk = await reader.read(new Uint8Array(spareBuffers.pop() ?? new ArrayBuffer(CHUNK_BYTES)));
  while (!chunk.done) {
    target.set(chunk.value, filled);
    filled += chunk.value.length;
    chunk = await reader.read(new Uint8Array(chunk.value.buffer));
  }
  if (chunk.value) spareBuffers.push(chunk.value.buffer);
  return target.subarray(0, filled);
}

export async function fileSource(file: File): Promise<ByteSource> {
  if (isGzip(new Uint8Array(await file.slice(0, 2).arrayBuffer()))) return plainBytes(file);
  return {
    size: file.size,
    read: (offset, length, target = new Uint8Array(length)) =>
      fill(target, file.slice(offset, offset + length).stream()),
  };
}

export async function servedSource(url: string): Promise<ByteSource> {
  return {
    size: (await httpSource(url)).size,
    async read(offset, length, target = new Uint8Array(length)) {
      const { status, body } = await fetch(url, { headers: { range: `bytes=${offset}-${offset + length - 1}` } });
      if (status !== 206 || !body) throw new Error(`sleepgate view answered with ${status}.`);
      return fill(target, body);
    },
  };
}
