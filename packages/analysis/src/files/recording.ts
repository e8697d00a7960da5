import { type FileHandle, mkdtemp, open, rm, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import {
  type ByteSource,
  type Header,
  headerSize,
  InputError,
  isGzip,
  openEdf,
  parseHeader,
} from "@sleepgate/edf-core";
import { type OpenedRecording, type OpenOptions, openAnyFormat } from "@sleepgate/formats";

export interface Recording extends OpenedRecording {
  close(): Promise<void>;
}

export interface RecordingOptions extends OpenOptions {
  /** Also WFDB, BrainVision and GDF. Not for a file that a stranger sent, whose header could name its neighbours. */
  takesAnyFormat?: boolean;
  /** Called with a compressed file's header before the rest is unpacked, to refuse it early. */
  checkHeader?(header: Header): void;
}

/** No recording that can be analysed is larger, and a small gzip file could otherwise fill the disk. */
const MOST_UNPACKED_BYTES = 16 * 2 ** 30;

/** Opens a recording. EDF and BDF may be compressed. Its bytes decide, not its name. */
export async function openRecording(path: string, options: RecordingOptions = {}): Promise<Recording> {
  const handles: FileHandle[] = [];
  async function close(): Promise<void> {
    await Promise.all(handles.map((handle) => handle.close()));
  }
  async function kept(opening: Promise<FileHandle>): Promise<FileHandle> {
    const handle = await opening;
    handles.push(handle);
    return handle;
  }
  async function beside(name: string): Promise<ByteSource | null> {
    const companion = join(dirname(path), name);
    const isThere = (await stat(companion).catch(() => null))?.isFile();
    return isThere ? fileSource(await kept(open(companion))) : null;
  }

  try {
    const file = await kept(open(path));
    if (!(await file.stat()).isFile()) throw new InputError("not-a-file", "This is not a file. Name a recording.");
    const { buffer: head } = await file.read(new Uint8Array(2), 0, 2, 0);
    const source = await fileSource(isGzip(head) ? await kept(unpack(file, options)) : file);
    if (!options.takesAnyFormat) return { edf: await openEdf(source, options), close };
    return { ...(await openAnyFormat({ name: basename(path), source, beside }, options)), close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function fileSource(file: FileHandle): Promise<ByteSource> {
  return {
    size: (await file.stat()).size,
    async read(offset, length, scratch = new Uint8Array(length)) {
      let filled = 0;
      for (let count = -1; filled < length && count !== 0; filled += count) {
        ({ bytesRead: count } = await file.read(scratch, filled, Math.min(length - filled, 2 ** 30), offset + filled));
      }
      return scratch.subarray(0, filled);
    },
  };
}

/** The copy is unlinked at once, so that no patient's data stays behind however the process ends. */
async function unpack(packed: FileHandle, options: RecordingOptions): Promise<FileHandle> {
  const folder = await mkdtemp(join(tmpdir(), "sleepgate-"));
  const plain = await open(join(folder, "recording"), "w+", 0o600);
  await rm(folder, { recursive: true });
  async function store(chunks: AsyncIterable<Buffer>): Promise<void> {
    let size = 0;
    let head: Buffer | null = Buffer.alloc(0);
    for await (const chunk of chunks) {
      size += chunk.length;
      if (size > MOST_UNPACKED_BYTES)
        throw new InputError("too-large", "The file unpacks to over the limit of 16 GiB. Slice it.");
      head &&= Buffer.concat([head, chunk]);
      if (head && size >= 256 && size >= headerSize(head, options)) {
        options.checkHeader?.(parseHeader(head, size));
        head = null;
      }
      await plain.appendFile(chunk);
    }
  }
  try {
    await pipeline(
      packed.createReadStream({ start: 0, autoClose: false }),
      createGunzip({ chunkSize: 2 ** 20 }),
      store,
    );
    return plain;
  } catch (error) {
    await plain.close();
    const { code }: NodeJS.ErrnoException = Object(error);
    if (!code?.startsWith("Z_")) throw error;
    throw new InputError("bad-gzip", "The gzip data is damaged or cut short. Copy the file again.", { cause: error });
  }
}
