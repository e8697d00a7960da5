import { mkdtempDisposable, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Progress } from "@sleepgate/schemas";
import { fetchPinned } from "./fetch.ts";
import { gatherFiles, importFiles } from "./import.ts";
import type { Manifest } from "./manifest.ts";
import { PATHS, RELEASE, type Release, SOURCE_FILES } from "./release.ts";

export interface PullOptions {
  release?: Release;
  /** A folder of its own, in which a pull that fails leaves its bytes for the next. By default nothing is kept. */
  downloads?: string;
  onProgress?(progress: Progress): void;
}

const scratchFolder = (): ReturnType<typeof mkdtempDisposable> => mkdtempDisposable(join(tmpdir(), "sleepgate-"));

/** Downloads a release, checks each file against its pinned id, and installs the bundle. */
export async function pullModel(out: string, options: PullOptions = {}): Promise<Manifest> {
  const { release = RELEASE, downloads, onProgress } = options;
  if (downloads === undefined) {
    await using scratch = await scratchFolder();
    return await pullModel(out, { ...options, downloads: join(scratch.path, "model") });
  }
  const files = await gatherFiles((file) => {
    const onShare = (share: number): void =>
      onProgress?.({
        step: "Downloading SleepFM",
        fraction: (SOURCE_FILES.indexOf(file) + share) / SOURCE_FILES.length,
      });
    const pinned = { path: `sleepfm/${PATHS[file]}`, blobId: release.blobIds[file] };
    return fetchPinned(pinned, { release, folder: downloads, onShare });
  });
  const manifest = await importFiles(files, out, release);
  await rm(downloads, { recursive: true, force: true });
  return manifest;
}

/** Downloads the authors' demo study. */
export async function pullDemo(release: Release): Promise<Uint8Array> {
  await using scratch = await scratchFolder();
  return await fetchPinned(release.demo, { release, folder: scratch.path });
}
