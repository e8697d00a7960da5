import { createHash } from "node:crypto";
import { createReadStream, existsSync } from "node:fs";
import { mkdir, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { renameWhenFree } from "@sleepgate/disk";
import { describeFault, download, type Requester } from "@sleepgate/download";
import { InputError } from "@sleepgate/edf-core";
import { type Entry, fileRequester, type Site } from "./site.ts";

export interface PullOptions {
  dataset: string;
  /** The dataset's own tree is mirrored in here. */
  folder: string;
  parallel?: number;
  onProgress?(fraction: number): void;
}

export interface Pulled {
  downloaded: string[];
  cached: string[];
  failed: { path: string; reason: string }[];
}

/** Fetches what the folder lacks, going on past a bad file. A file gets its name only once its size and MD5 are right. */
export async function pull(site: Site, files: Entry[], options: PullOptions): Promise<Pulled> {
  const { dataset, folder, parallel = 4, onProgress } = options;
  const pulled: Pulled = { downloaded: [], cached: [], failed: [] };
  const totalBytes = files.reduce((sum, file) => sum + file.size, 0);
  let doneBytes = 0;
  let denial: InputError | undefined;

  async function pullOne(file: Entry): Promise<void> {
    let counted = 0;
    const onBytes = (bytes: number): void => {
      doneBytes += bytes - counted;
      counted = bytes;
      onProgress?.(doneBytes / (totalBytes || 1));
    };
    try {
      const target = pathInside(folder, file.path);
      const cached = await isIntact(target, file);
      if (!cached) await fetchIntact(target, file, fileRequester(site, { dataset, path: file.path }), onBytes);
      pulled[cached ? "cached" : "downloaded"].push(file.path);
    } catch (error) {
      if (error instanceof InputError && error.code === "nsrr-denied") denial = error;
      pulled.failed.push({ path: file.path, reason: describeFault(error) });
    }
    onBytes(file.size);
  }

  const queue = files.values();
  const work = async (): Promise<void> => {
    for (const file of queue) if (!denial) await pullOne(file);
  };
  await Promise.all(Array.from({ length: parallel }, work));
  if (denial) throw denial;
  return pulled;
}

function pathInside(folder: string, path: string): string {
  const names = path.split("/");
  if (names.some((name) => /^\.{0,2}$|[\\\p{Cc}]/u.test(name))) {
    throw new InputError("unsafe-path", "this listed path could lead out of the folder");
  }
  return join(folder, ...names);
}

async function fetchIntact(
  target: string,
  file: Entry,
  request: Requester,
  onBytes: (bytes: number) => void,
): Promise<void> {
  const partial = `${target}.part`;
  await mkdir(dirname(target), { recursive: true });
  // The second try is from the first byte, in case the resumed part was of an older version.
  for (let tries = 0; tries < 2; tries++) {
    await download(partial, request, { size: file.size, onBytes });
    if (await isIntact(partial, file)) return renameWhenFree(partial, target);
    await rm(partial);
  }
  throw new InputError("bad-checksum", "its MD5 differed from the listing's twice");
}

async function isIntact(path: string, { size, md5 }: Entry): Promise<boolean> {
  if (!existsSync(path) || (await stat(path)).size !== size) return false;
  if (md5 === null) return true;
  const hash = createHash("md5");
  for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(chunk);
  return hash.digest("hex") === md5;
}
