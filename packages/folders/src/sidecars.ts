import { readdir } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { sidecarsOf } from "@sleepgate/scoring";

/** A BIDS table lies at most this far below its data set's root: subject, session and kind of data. */
const MOST_LEVELS = 3;

/** The `events.json` files that a BIDS table inherits from, beside it and above it. None for any other file. */
export async function findSidecars(path: string): Promise<string[]> {
  if (!/(^|_)events\.(tsv|csv|txt|xlsx)$/i.test(basename(path))) return [];
  const candidates: { name: string }[] = [];
  let folder = dirname(resolve(path));
  for (let level = 0; level <= MOST_LEVELS; level++) {
    const names = await readdir(folder).catch((): string[] => []);
    candidates.push(...names.map((name) => ({ name: join(folder, name) })));
    if (names.includes("dataset_description.json") || folder === dirname(folder)) break;
    folder = dirname(folder);
  }
  return sidecarsOf(path, candidates).map(({ name }) => name);
}
