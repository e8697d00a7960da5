import { randomUUID } from "node:crypto";
import { mkdir, realpath, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { renameWhenFree } from "@sleepgate/disk";
import { InputError } from "@sleepgate/edf-core";

/** Writes beside the target and then renames, so that a failure leaves what was there. */
export async function writeAtomically(
  path: string,
  data: string | Uint8Array | AsyncIterable<Uint8Array>,
): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const existing = await stat(target).catch(() => null);
  if (existing && !existing.isFile()) throw new InputError("not-a-file", `${path} is not a file. Choose another path.`);
  await mkdir(dirname(target), { recursive: true });
  const temporary = join(dirname(target), `.sleepgate-${randomUUID()}.tmp`);
  try {
    // What replaces a file must reach the disk first, and be no more readable than it was.
    await writeFile(temporary, data, { mode: existing?.mode, flush: existing !== null });
    await renameWhenFree(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
