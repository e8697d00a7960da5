// The user's files of one night as one recording, in whatever format they are.
import { type ByteSource, byteSource, type Edf, joinEdfs, type Span } from "@sleepgate/edf-core";
import { formatOf, HEAD_BYTES, openAnyFormat } from "@sleepgate/formats";
import { LIMITS } from "@sleepgate/schemas";

export interface OpenRecording {
  /** Each of the recordings that were joined: its own file, and then any that its header names. */
  recordings: File[][];
  edf: Edf;
  /** Where each lies in it. Empty if there is only one. */
  parts: Span[];
}

const isHeader = async (file: File): Promise<boolean> =>
  formatOf(new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer())) !== undefined;

/** `sourceOf` gives a recording's bytes, unpacked if need be. A file that a header names is read as it is. */
export async function openFiles(files: File[], sourceOf: (file: File) => Promise<ByteSource>): Promise<OpenRecording> {
  const areHeaders = await Promise.all(files.map(isHeader));
  const headersFirst = [...files.filter((_, at) => areHeaders[at]), ...files.filter((_, at) => !areHeaders[at])];
  const recordings: File[][] = [];
  const edfs: Edf[] = [];
  for (const file of headersFirst) {
    if (recordings.some((own) => own.includes(file))) continue;
    const own = [file];
    async function beside(name: string): Promise<ByteSource | null> {
      const companion = files.find((other) => other.name === name);
      if (companion) own.push(companion);
      return companion ? byteSource(companion) : null;
    }
    const limits = { maxSignals: LIMITS.signals, maxBytes: LIMITS.bytes };
    edfs.push((await openAnyFormat({ name: file.name, source: await sourceOf(file), beside }, limits)).edf);
    recordings.push(own);
  }
  return { recordings, ...(edfs.length > 1 ? await joinEdfs(edfs) : { edf: edfs[0], parts: [] }) };
}
