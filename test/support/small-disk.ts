import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import { tmpdir } from "node:os";
import { MAIN } from "./cli.ts";

/**
 * Arguments of `unshare`, for a command that alone sees a file system of its own at `folder`. It needs no root, and
 * ends with the command.
 */
export function mounting(folder: string, kibibytes: number, command: string[]): string[] {
  const script = `mount -t tmpfs -o size=${kibibytes}k none "$0" && exec "$@"`;
  return ["--map-root-user", "--mount", "sh", "-c", script, folder, ...command];
}

/** False where there are no user namespaces, as on macOS and Windows. */
export function canMakeSmallDisk(): boolean {
  return spawnSync("unshare", mounting(tmpdir(), 4, ["true"])).status === 0;
}

/** Starts the command, with a real disk of this size at `folder`. */
export function startCliOnSmallDisk(
  args: string[],
  { home, folder, kibibytes }: { home: string; folder: string; kibibytes: number },
): ChildProcessWithoutNullStreams {
  const command = [process.execPath, MAIN, ...args];
  return spawn("unshare", mounting(folder, kibibytes, command), {
    cwd: home,
    env: { ...process.env, SLEEPGATE_HOME: home },
  });
}
