import { stemOf } from "./names.ts";
import { recordingKeyOf } from "./rows/keys.ts";

/** What a table may call a recording, the most exact first: its path, its name, the start of its name, its number. */
export function recordingKeysOf(path: string): string[] {
  const parts = recordingKeyOf(path).split("/");
  const stem = stemOf(path);
  const numbers = stem.split(/[-_. ]/).filter((word) => /^\d+$/.test(word));
  return [
    ...parts.map((_, i) => parts.slice(i).join("/")),
    ...Array.from(stem.matchAll(/[-_. ]/g), ({ index }) => stem.slice(0, index)).reverse(),
    ...(numbers.length === 1 && !/(ses|run|night|visit)[-_. ]\d/i.test(stem) ? numbers : []),
  ].map(recordingKeyOf);
}

/** A look-up from a recording's path to the rows that name it most exactly. `keys` may stand in for the usual ones. */
export function indexByRecording<Item>(
  rows: Item[],
  nameOf: (row: Item) => string,
): (path: string, keys?: string[]) => Item[] {
  const byPath = Map.groupBy(rows, (row) => recordingKeyOf(nameOf(row)));
  // A table may give whole paths from another machine. Those count by the file's name, where nothing else fits.
  const foreign = rows.filter((row) => /^([a-z]:)?[\\/]/i.test(nameOf(row)));
  const byName = Map.groupBy(foreign, (row) => recordingKeyOf(stemOf(nameOf(row))));
  return (path, keys = recordingKeysOf(path)) =>
    keys.map((key) => byPath.get(key)).find(Boolean) ?? byName.get(recordingKeyOf(stemOf(path))) ?? [];
}
