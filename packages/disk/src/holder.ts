import { hash, randomUUID } from "node:crypto";
import { readFileSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";

function unlessMissing(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}

/** The same for processes that can see each other's ids. Containers may share a host's name, and not its processes. */
const PROCESS_TABLE = hash(
  "sha256",
  [
    hostname(),
    unlessMissing(() => readFileSync("/proc/sys/kernel/random/boot_id", "utf8")),
    unlessMissing(() => readlinkSync("/proc/self/ns/pid")),
  ].join(),
).slice(0, 16);

/** A name that no other holder of any lock has, and from which this machine can tell whether the holder lives. */
export function newHolder(): string {
  return `${PROCESS_TABLE}_${process.pid}_${randomUUID()}`;
}

/** Whether the holder was a process of this machine, and has ended. Of another machine's, nothing can be known. */
export function hasEnded(holder: string): boolean {
  const [table, pid] = holder.split("_");
  if (table !== PROCESS_TABLE) return false;
  try {
    process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
  // A process that has ended keeps its id until its parent asks after it.
  return /\) Z /.test(unlessMissing(() => readFileSync(`/proc/${pid}/stat`, "utf8")));
}
