import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { text } from "node:stream/consumers";

export const ROOT = join(import.meta.dirname, "../..");

/** `npm test` has just built the command, which starts sooner that way. Vitest by itself runs it from its source. */
export const MAIN = join(ROOT, "apps/cli", process.env.npm_lifecycle_event === "test" ? "dist/main.js" : "src/main.ts");

export interface Invocation {
  /** SLEEPGATE_HOME, so that no test touches the user's own models and state. */
  home: string;
  env?: NodeJS.ProcessEnv;
  cwd?: string;
}

export interface Finished {
  code: number | null;
  stdout: string;
  stderr: string;
}

export function startCli(args: string[], { home, env, cwd = home }: Invocation): ChildProcessWithoutNullStreams {
  return spawn(process.execPath, [MAIN, ...args], {
    cwd,
    env: { ...process.env, SLEEPGATE_HOME: home, ...env },
  });
}

export async function finished(child: ChildProcessWithoutNullStreams): Promise<Finished> {
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { code: child.exitCode, stdout, stderr };
}

export function runCli(args: string[], invocation: Invocation): Promise<Finished> {
  return finished(startCli(args, invocation));
}
