import { randomUUID } from "node:crypto";
import { appendFileSync, closeSync, openSync, readSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { InputError } from "@sleepgate/edf-core";
import type { Shelve } from "@sleepgate/scorer";

/**
 * Keeps the nights' features in a temporary file, so that memory does not grow with their number. The file loses its
 * name at once, and so nothing of a patient's is left behind, however the process ends.
 */
export function openShelf(): { shelve: Shelve } & Disposable {
  const path = join(tmpdir(), `sleepgate-${randomUUID()}`);
  const file = inTemporaryFolder(() => openSync(path, "ax+", 0o600));
  rmSync(path);
  let end = 0;
  function fetching<Value>(position: number, length: number): () => Value {
    return () => {
      const bytes = Buffer.allocUnsafe(length);
      for (let done = 0; done < length; ) done += readSync(file, bytes, done, length - done, position + done);
      return deserialize(bytes);
    };
  }
  return {
    shelve(value) {
      const bytes = serialize(value);
      inTemporaryFolder(() => appendFileSync(file, bytes));
      end += bytes.length;
      return fetching(end - bytes.length, bytes.length);
    },
    [Symbol.dispose]: () => closeSync(file),
  };
}

function inTemporaryFolder<Value>(write: () => Value): Value {
  try {
    return write();
  } catch (cause) {
    const message = `The nights' features cannot be kept in ${tmpdir()}. They take some 6 MB a night: set TMPDIR to a folder that has room.`;
    throw new InputError("no-room", message, { cause });
  }
}
