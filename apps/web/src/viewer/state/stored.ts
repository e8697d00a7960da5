import type * as z from "zod";

/** Null for what is missing, damaged, or of a version that this release does not know. */
export function readStored<Value>(key: string, schema: z.ZodType<Value>): Value | null {
  try {
    return schema.parse(JSON.parse(localStorage.getItem(key) ?? ""));
  } catch {
    return null;
  }
}

/** False where the browser's storage is switched off or full. */
export function store(key: string, value: unknown): boolean {
  try {
    localStorage.setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** What the viewer keeps of a night: its corrections, and where the scorer was. */
export function storageKeysOf(nightId: string): { edits: string; place: string } {
  return { edits: `sleepgate-edits-${nightId}`, place: `sleepgate-place-${nightId}` };
}
