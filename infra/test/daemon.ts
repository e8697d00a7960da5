import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { delimiter } from "node:path";
import { until } from "../../test/support/runner.ts";

export interface Daemon extends AsyncDisposable {
  /** What it has printed. */
  output(): string;
}

async function isListening(target: number | string): Promise<boolean> {
  const socket = typeof target === "number" ? connect(target, "127.0.0.1") : connect(target);
  return once(socket, "connect")
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** Runs one of Debian's servers in the foreground, and waits until it listens on a loopback port or a socket's path. */
export async function startDaemon([program, ...args]: string[], listensOn: number | string, env = {}): Promise<Daemon> {
  const PATH = [process.env.PATH, "/usr/sbin"].join(delimiter);
  const child = spawn(program, args, { env: { ...process.env, PATH, ...env } });
  const printed: Buffer[] = [];
  const output = (): string => Buffer.concat(printed).toString();
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => printed.push(data));
  await once(child, "spawn");
  const exited = once(child, "exit");
  await until(`${program} to listen`, () => {
    if (child.exitCode !== null) throw new Error(`${program} ended: ${output()}`);
    return isListening(listensOn);
  });
  return {
    output,
    async [Symbol.asyncDispose]() {
      child.kill();
      await exited;
    },
  };
}
