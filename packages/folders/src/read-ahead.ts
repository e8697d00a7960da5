import { open } from "node:fs/promises";
import type { Progress } from "@sleepgate/schemas";

/** By this share of a night its signals have been read, and the disk rests while the model runs. */
const SIGNALS_READ_FRACTION = 0.55;

const BLOCK_BYTES = 2 ** 20;

async function readAndDiscard(paths: string[], signal: AbortSignal): Promise<void> {
  const block = new Uint8Array(BLOCK_BYTES);
  for (const path of paths) {
    await using file = await open(path);
    while (!signal.aborted && (await file.read(block)).bytesRead > 0);
  }
}

/**
 * Brings the next night's files into the system's cache while this night's model runs. That takes none of the process's
 * memory, and hides the time of a slow or shared disk. Disposing of it stops the reading.
 */
export class ReadAhead implements AsyncDisposable {
  readonly #nextPaths: () => Promise<string[]>;
  readonly #stopping = new AbortController();
  #reading?: Promise<void>;

  constructor(nextPaths: () => Promise<string[]>) {
    this.#nextPaths = nextPaths;
  }

  /** Takes this night's progress. */
  follow({ fraction }: Progress): void {
    if (fraction < SIGNALS_READ_FRACTION) return;
    this.#reading ??= this.#nextPaths()
      .then((paths) => readAndDiscard(paths, this.#stopping.signal))
      // A file that cannot be read fails its own night.
      .catch(() => {});
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#stopping.abort();
    await this.#reading;
  }
}
