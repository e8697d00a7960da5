import { InputError } from "./errors.ts";

/** Bytes that are read only when asked for: a buffer, a Blob, a file or an HTTP resource. */
export interface ByteSource {
  readonly size: number;
  /** The range always lies within `size`. A source may fill `scratch` rather than allocate. */
  read(offset: number, length: number, scratch?: Uint8Array): Promise<Uint8Array>;
}

/** Anything that a recording can be read from. A browser's `File` is a `Blob`. */
export type Bytes = Uint8Array | ArrayBuffer | Blob | ByteSource;

/** Gives any kind of `Bytes` the one interface by which ranges are read. */
export function byteSource(input: Bytes): ByteSource {
  if ("read" in input) return input;
  if ("arrayBuffer" in input) {
    return {
      size: input.size,
      read: async (offset, length) => new Uint8Array(await input.slice(offset, offset + length).arrayBuffer()),
    };
  }
  const bytes = "buffer" in input ? input : new Uint8Array(input);
  return { size: bytes.length, read: async (offset, length) => bytes.subarray(offset, offset + length) };
}

/**
 * Reads a remote file by range requests.
 *
 * @example
 * const edf = await openEdf(await httpSource("https://lab.example.org/night.edf"));
 */
export async function httpSource(url: string | URL, init: RequestInit = {}): Promise<ByteSource> {
  async function range(offset: number, length: number): Promise<Response> {
    const headers = new Headers(init.headers);
    headers.set("range", `bytes=${offset}-${offset + length - 1}`);
    const response = await fetch(url, { ...init, headers });
    if (response.status === 206) return response;
    await response.body?.cancel();
    throw new InputError(
      "no-ranges",
      `The server answered a range request with ${response.status}. Download the file.`,
    );
  }
  const probe = await range(0, 1);
  await probe.body?.cancel();
  const size = Number(probe.headers.get("content-range")?.split("/")[1]);
  if (!Number.isSafeInteger(size)) throw new InputError("no-ranges", "The server hides the file's size. Download it.");
  return { size, read: async (offset, length) => new Uint8Array(await (await range(offset, length)).arrayBuffer()) };
}

/** Exactly `length` bytes, or an error. */
export async function readExactly(
  source: ByteSource,
  offset: number,
  length: number,
  scratch?: Uint8Array,
): Promise<Uint8Array> {
  if (offset < 0 || offset + length > source.size) throw new RangeError(`Byte ${offset + length} is past the end`);
  const bytes = length === 0 ? new Uint8Array(0) : await source.read(offset, length, scratch);
  if (bytes.length === length) return bytes;
  throw new InputError("file-changed", `The file ended at byte ${offset + bytes.length} while being read. Try again.`);
}
