import { open, rm, rmdir } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { claim, scratchBeside } from "./claim.ts";
import { hasEnded, newHolder } from "./holder.ts";

/** A lock on a disk that several machines may share. It outlasts neither its process nor a long silence. */
export interface Lock extends AsyncDisposable {
  /** Shows that the holder lives. False if it was silent for so long that the lock has been taken from it. */
  renew(): Promise<boolean>;
  /** The same, but it throws. Call it just before a change that only the holder may make. */
  confirm(): Promise<void>;
}

const RENEW_MS = 3000;
/** After this long without a renewal, the holder is taken for dead. */
const SILENCE_MS = 30_000;
const FIRST_POLL_MS = 20;
const LONGEST_POLL_MS = 1000;

/** Opened, since NFS answers a plain `stat` from its cache. */
async function changedAtMs(path: string, flags: "r" | "wx"): Promise<number> {
  await using file = await open(path, flags);
  return (await file.stat()).mtimeMs;
}

/** Both times are the file server's, so the machines' clocks need not agree. */
async function isSilent(path: string, holder: string): Promise<boolean> {
  const probe = scratchBeside(path);
  const nowMs = await changedAtMs(probe, "wx").finally(() => rm(probe, { force: true }));
  const renewedMs = await changedAtMs(join(path, holder), "r").catch(() => nowMs);
  return nowMs - renewedMs > SILENCE_MS;
}

function hold(path: string, holder: string): Lock {
  async function renew(): Promise<boolean> {
    try {
      await using file = await open(join(path, holder), "r+");
      // Unlike a write, this takes no space, and unlike `utimes` it has the server set the time.
      await file.truncate(1);
      await file.truncate(0);
      return true;
    } catch (error) {
      if (["ENOENT", "ESTALE"].includes((error as NodeJS.ErrnoException).code ?? "")) return false;
      throw error;
    }
  }
  let renewal: Promise<unknown> | undefined;
  const timer = setInterval(() => {
    renewal = renew().catch(() => {});
  }, RENEW_MS).unref();
  return {
    renew,
    async confirm() {
      if (!(await renew())) throw new Error("This process was held up for so long that another took over its work.");
    },
    async [Symbol.asyncDispose]() {
      clearInterval(timer);
      // NFS keeps a file that is removed while it is open, under a hidden name.
      await renewal;
      await rm(join(path, holder), { force: true });
      await rmdir(path).catch(() => {});
    },
  };
}

/** Takes the lock at `path`, from a dead holder if need be. Null while a living one has it. */
export async function tryLock(path: string): Promise<Lock | null> {
  const me = newHolder();
  for (;;) {
    const holder = await claim(path, me);
    if (holder === me) return hold(path, me);
    if (!hasEnded(holder) && !(await isSilent(path, holder))) return null;
    // By its name, so that of two who find a holder dead, the slower cannot remove the quicker.
    await rm(join(path, holder), { force: true });
  }
}

export async function waitForLock(path: string, signal?: AbortSignal): Promise<Lock> {
  for (let pauseMs = FIRST_POLL_MS; ; pauseMs = Math.min(2 * pauseMs, LONGEST_POLL_MS)) {
    const lock = await tryLock(path);
    if (lock) return lock;
    await sleep(pauseMs, null, { signal });
  }
}
