import { once } from "node:events";
import { mkdir } from "node:fs/promises";
import { createServer } from "node:net";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { InputError } from "@sleepgate/edf-core";

export const LOOPBACK = "127.0.0.1";

export async function checkPort(port: number): Promise<void> {
  const server = createServer().listen(port, LOOPBACK);
  try {
    await once(server, "listening");
  } catch (cause) {
    throw new InputError("port-in-use", `Port ${port} is in use or not allowed. Choose another with --port.`, {
      cause,
    });
  }
  await once(server.close(), "close");
}

/** Two Workers must not share one database. SQLite's lock is the system's, and so ends with the process. */
export async function occupyState(state: string): Promise<Disposable> {
  await mkdir(state, { recursive: true, mode: 0o700 });
  // A service that is just stopping is waited for.
  const lock = new DatabaseSync(join(state, "serve.lock"), { timeout: 3000 });
  try {
    lock.exec("BEGIN EXCLUSIVE");
    return lock;
  } catch (cause) {
    const message = `Another process is serving from ${state}. Stop it, or choose another --state.`;
    throw new InputError("state-in-use", message, { cause });
  }
}
