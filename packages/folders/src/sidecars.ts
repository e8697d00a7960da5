import { readdir } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { channelsFileOf, isChannelsName, subjectIn } from "@sleepgate/nights";
import { isSidecarName, sidecarsOf } from "@sleepgate/scoring";

/** A BIDS file lies at most this far below its data set's root: subject, session and kind of data. */
const MOST_LEVELS = 3;

interface Listing {
  isRoot: boolean;
  /** Those that name no subject apply to every one. */
  bySubject: Map<string | undefined, string[]>;
}

async function list(folder: string): Promise<Listing> {
  const names = await readdir(folder).catch((): string[] => []);
  const sidecars = names
    .filter((name) => isSidecarName(name) || isChannelsName(name))
    .map((name) => join(folder, name));
  return { isRoot: names.includes("dataset_description.json"), bySubject: Map.groupBy(sidecars, subjectIn) };
}

/** The files that a BIDS file inherits from, beside it and above it. A root with ten thousand subjects is listed once. */
export class Sidecars {
  readonly #listings = new Map<string, Promise<Listing>>();

  /** The `events.json` files of a table of events. None for any other file. */
  async ofScoring(path: string): Promise<string[]> {
    if (!/(^|_)events\.(tsv|csv|txt|xlsx)$/i.test(basename(path))) return [];
    const candidates = (await this.#around(path)).map((name) => ({ name }));
    return sidecarsOf(path, candidates).map(({ name }) => name);
  }

  /** A recording's `channels.tsv`. */
  async ofRecording(path: string): Promise<string | undefined> {
    return subjectIn(path) && channelsFileOf(path, await this.#around(path));
  }

  async #around(path: string): Promise<string[]> {
    const candidates: string[] = [];
    let folder = dirname(resolve(path));
    for (let level = 0; level <= MOST_LEVELS; level++) {
      const listing = this.#listings.get(folder) ?? list(folder);
      this.#listings.set(folder, listing);
      const { isRoot, bySubject } = await listing;
      for (const subject of new Set([undefined, subjectIn(path)])) candidates.push(...(bySubject.get(subject) ?? []));
      if (isRoot || folder === dirname(folder)) break;
      folder = dirname(folder);
    }
    return candidates;
  }
}
