import { randomUUID } from "node:crypto";
import { mkdir, readdir, rename, rm, rmdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const ATTEMPTS = 20;
const PAUSE_MS = 10;

/** A hidden name that nobody else has. */
export const scratchBeside = (path: string): string => join(dirname(path), `.sleepgate-${randomUUID()}.tmp`);

async function ownerOf(path: string): Promise<string | undefined> {
  const names = await readdir(path).catch((): string[] => []);
  // File managers and NFS leave hidden files of their own.
  return names.find((name) => !name.startsWith("."));
}

/**
 * Gives `path` to `owner` unless it has an owner, and returns whose it then is. Removing `path/owner` gives it up.
 *
 * A claim is a folder that holds one file, named for its owner. It is made aside and renamed into place, which fails
 * while the place holds a file. So it appears whole or not at all, on NFS too, and needs no hard links.
 */
export async function claim(path: string, owner: string): Promise<string> {
  const draft = scratchBeside(path);
  await mkdir(draft, { recursive: true });
  try {
    await writeFile(join(draft, owner), "");
    for (let attempt = 1; ; attempt++) {
      try {
        await rename(draft, path);
        return owner;
      } catch (error) {
        // NFS can report that a rename failed when it only lost the reply, so the folder has the last word.
        const holder = await ownerOf(path);
        if (holder) return holder;
        if (attempt === ATTEMPTS) throw error;
      }
      // Windows renames onto no folder, not even an empty one.
      await rmdir(path).catch(() => {});
      await sleep(attempt * PAUSE_MS);
    }
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}
