import type { Chunks } from "./scanner.ts";

interface Checksums {
  sha256: string;
  md5: string;
}

/** Passes chunks on, and hashes them as Replicate does. `finish` gives the hashes of all that has passed. */
export function hashing(chunks: Chunks): { chunks: Chunks; finish(): Promise<Checksums> } {
  const streams = ["SHA-256", "MD5"].map((algorithm) => new crypto.DigestStream(algorithm));
  const writers = streams.map((stream) => stream.getWriter());

  async function* passOn(): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      for (const writer of writers) await writer.write(chunk);
      yield chunk;
    }
  }

  async function finish(): Promise<Checksums> {
    await Promise.all(writers.map((writer) => writer.close()));
    const [sha256, md5] = await Promise.all(streams.map(async ({ digest }) => new Uint8Array(await digest).toHex()));
    return { sha256, md5 };
  }

  return { chunks: passOn(), finish };
}
