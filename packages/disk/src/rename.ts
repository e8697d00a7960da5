import { rename } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";

/** What Windows, or a share that it serves, says while another program has a file open. */
const HELD_CODES = ["EPERM", "EBUSY", ...(process.platform === "win32" ? ["EACCES"] : [])];

/** A virus scanner lets go within these pauses. A spreadsheet does not let go at all. */
const PAUSES_MS = [10, 30, 100, 300, 600, 1000];

export function isHeldOpen(error: unknown): boolean {
  const { code = "" } = error as NodeJS.ErrnoException;
  return HELD_CODES.includes(code);
}

/** Renames, and waits a moment for another program to let go of either path. */
export async function renameWhenFree(from: string, to: string): Promise<void> {
  for (const pauseMs of PAUSES_MS) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!isHeldOpen(error)) throw error;
    }
    await sleep(pauseMs);
  }
  await rename(from, to);
}
