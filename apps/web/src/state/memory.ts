import * as z from "zod";
import { storageKeysOf } from "../viewer/state/stored.ts";

const PREFIX = "sleepgate-study-";

/** What only this browser knows of a study. A file's name may be a patient's, so the service never gets it. */
const Memo = z.object({ version: z.literal(1), name: z.string(), token: z.string().optional() });
type Memo = z.infer<typeof Memo>;

type Store = Pick<Storage, "getItem" | "setItem" | "removeItem"> & { keys(): string[] };

/** Where storage is switched off or full, the page still works, and forgets on reload. */
function lenient(storage: () => Storage): Store {
  const fallback = new Map<string, string>();
  function attempt<T>(action: (storage: Storage) => T): T | null {
    try {
      return action(storage());
    } catch {
      return null;
    }
  }
  return {
    getItem: (key) => fallback.get(key) ?? attempt((real) => real.getItem(key)),
    keys: () => [...new Set([...(attempt(Object.keys) ?? []), ...fallback.keys()])],
    setItem(key, value) {
      fallback.delete(key);
      if (attempt((real) => real.setItem(key, value)) === null) fallback.set(key, value);
    },
    removeItem(key) {
      fallback.delete(key);
      attempt((real) => real.removeItem(key));
    },
  };
}

export const deviceStore = lenient(() => localStorage);
export const tabStore = lenient(() => sessionStorage);

export function recall(id: string): Memo | null {
  try {
    return Memo.parse(JSON.parse(deviceStore.getItem(PREFIX + id) ?? ""));
  } catch {
    return null;
  }
}

export function remember(id: string, memo: Omit<Memo, "version">): void {
  deviceStore.setItem(PREFIX + id, JSON.stringify({ version: 1, ...memo }));
}

export function forget(id: string): void {
  for (const key of [PREFIX + id, ...Object.values(storageKeysOf(id))]) deviceStore.removeItem(key);
}

/** The public tier has no list: its studies are those whose tokens are kept here. */
export function publicStudyIds(): string[] {
  const ids = deviceStore.keys().flatMap((key) => (key.startsWith(PREFIX) ? [key.slice(PREFIX.length)] : []));
  return ids.filter((id) => recall(id)?.token);
}
