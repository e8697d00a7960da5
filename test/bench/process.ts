import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";

export interface Timed {
  seconds: number;
  /** Each process's own peak, summed over the whole tree. Needs Linux's /proc. */
  peakMiB: number;
  stdout: string;
}

/** The most memory that a running process has held so far. */
export function peakMiBOf(pid: number | string): number {
  const [, kibibytes] = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"));
  return Number(kibibytes) / 1024;
}

function notePeaks(pid: string, peaks: Map<string, number>): void {
  try {
    peaks.set(pid, peakMiBOf(pid));
    for (const child of readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? [])
      notePeaks(child, peaks);
  } catch {
    // It has just ended.
  }
}

/** Runs a command as a whole process. */
export async function timeProcess([command, ...args]: string[], env = process.env): Promise<Timed> {
  const peaks = new Map<string, number>();
  const start = performance.now();
  const child = spawn(command, args, { env, stdio: ["ignore", "pipe", "pipe"] });
  const poll = setInterval(() => notePeaks(String(child.pid), peaks), 20);
  const [stdout, stderr, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "close"),
  ]).finally(() => clearInterval(poll));
  if (code !== 0) throw new Error(`${command} ended with ${code}:\n${stderr}`);
  return {
    seconds: (performance.now() - start) / 1000,
    peakMiB: peaks.values().reduce((sum, peak) => sum + peak, 0),
    stdout,
  };
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}
