import { existsSync } from "node:fs";
import { mkdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { describeFault, download, HttpError } from "@sleepgate/download";
import { InputError } from "@sleepgate/edf-core";
import { fetchOutward } from "@sleepgate/network";
import { blobId, type Release } from "./release.ts";

/** A file of the release's repository. */
export interface PinnedFile {
  path: string;
  blobId: string;
}

export interface Fetching {
  release: Release;
  /** Where the file lies as it grows, so that a later call can go on from there. */
  folder: string;
  onShare?(share: number): void;
}

const STALL_MS = 30_000;
const MOST_BYTES = 2 ** 30;
const RANGE_NOT_SATISFIABLE = 416;

/** Downloads one file and checks its hash. It comes from `SLEEPGATE_MODEL_URL` when that names a mirror. */
export async function fetchPinned(file: PinnedFile, { release, folder, onShare }: Fetching): Promise<Uint8Array> {
  const base = process.env.SLEEPGATE_MODEL_URL || release.url;
  const url = `${base.replace(/\/+$/, "")}/${file.path}`;
  const path = join(folder, file.blobId);

  function failure(reason: string, cause?: unknown): InputError {
    const host = URL.parse(base)?.host || "SLEEPGATE_MODEL_URL";
    return new InputError("download-failed", `Could not download ${file.path} from ${host}: ${reason}.`, { cause });
  }

  async function downloadRest(): Promise<Uint8Array> {
    await download(path, (init) => fetchOutward(url, init), {
      isHashChecked: true,
      maxBytes: MOST_BYTES,
      stallMs: STALL_MS,
      onBytes: (bytes, totalBytes) => onShare?.(bytes / (totalBytes ?? MOST_BYTES)),
    }).catch((error) => {
      if (error instanceof HttpError && error.status === RANGE_NOT_SATISFIABLE) return;
      // A fault of the disk is explained as such.
      throw ["open", "write"].includes(error.syscall) ? error : failure(describeFault(error), error);
    });
    return readFile(path);
  }

  await mkdir(folder, { recursive: true });
  if (existsSync(path)) {
    const kept = await readFile(path);
    if (blobId(kept) === file.blobId) return kept;
    const resumed = await downloadRest();
    if (blobId(resumed) === file.blobId) return resumed;
    // What was kept may be at fault, and not the server.
    await rm(path);
  }
  const bytes = await downloadRest();
  if (blobId(bytes) === file.blobId) return bytes;
  await rm(path);
  throw failure(`its hash is ${blobId(bytes)}, not ${file.blobId}`);
}
