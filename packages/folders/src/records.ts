import { existsSync } from "node:fs";
import type { Found } from "./found.ts";
import {
  type Arrival,
  type Entry,
  keyOf,
  latestOf,
  nameFor,
  readEntry,
  readLedger,
  withoutJoinedParts,
  writeEntry,
} from "./ledger.ts";
import { passedColumns } from "./summary-table.ts";

/** What is recorded of a night, beyond which night it is. */
export type State = Pick<Entry, "folder" | "files" | "fingerprint" | "resultBytes" | "row" | "digest">;

/** A run's view of the ledger: as it was at the start, with the nights that the run has looked at since. */
export class Records {
  /** Every folder that a night had at the start or before, in lower case. */
  readonly usedFolders: Set<string | undefined>;
  readonly #root: string;
  readonly #entries = new Map<string, Entry>();
  /** By its folder in lower case, the key of each night that has one. */
  readonly #holders = new Map<string, string>();
  readonly #list: string;
  readonly #positions: Map<Found, number>;

  /** `nights` are all of the run's, with those of its other shards. */
  static async read(root: string, nights: Found[]): Promise<Records> {
    return new Records(root, await readLedger(root), nights);
  }

  private constructor(root: string, entries: Entry[], nights: Found[]) {
    this.#root = root;
    for (const entry of latestOf(entries).values()) this.#learn(entry);
    this.usedFolders = new Set(entries.map(({ folder }) => folder?.toLowerCase()));
    this.#list = nameFor(JSON.stringify(nights.map(({ sources }) => sources)));
    this.#positions = new Map(nights.map((night, position) => [night, position]));
  }

  /** A night is known by its recording. Where a table gives one recording several ids, each has a result of its own. */
  keyOf({ id, sources, isIdGiven, isRepeated }: Found): string {
    const [source] = sources;
    if (!isIdGiven) return source;
    const holder = this.ofFolder(id);
    if (holder && [holder.source, ...(holder.parts ?? [])].some((path) => sources.includes(path))) return keyOf(holder);
    return isRepeated || this.ofSource(source)?.folder ? `${source}#${id}` : source;
  }

  ofNight(night: Found): Entry | undefined {
    return this.#entries.get(this.keyOf(night));
  }

  ofSource(source: string): Entry | undefined {
    return this.#entries.get(source);
  }

  ofFolder(folder: string): Entry | undefined {
    return this.#entries.get(this.#holders.get(folder.toLowerCase()) ?? "");
  }

  /** Reads what other runs have recorded of a night meanwhile, and says whether there was anything. */
  async refresh(night: Found): Promise<boolean> {
    const [source] = night.sources;
    const before = this.ofNight(night)?.recordedAtMs;
    for (const key of new Set([source, `${source}#${night.id}`, this.keyOf(night)])) {
      const entry = await readEntry(this.#root, key);
      if (entry) this.#learn(entry);
    }
    return this.ofNight(night)?.recordedAtMs !== before;
  }

  async record(night: Found, state: State): Promise<void> {
    const [source, ...parts] = night.sources;
    const key = this.keyOf(night);
    const passed = passedColumns(night);
    const columns = Object.keys(passed);
    const earlier = this.#entries.get(key);
    await this.replace({
      ...state,
      version: 1,
      source,
      parts: parts.length > 0 ? parts : undefined,
      key: key === source ? undefined : key,
      columns: columns.length > 0 ? columns : undefined,
      row: { file: night.name, ...state.row, ...passed },
      arrival: earlier ? earlier.arrival : this.#arrivalOf(night),
    });
  }

  async replace(changed: Entry): Promise<void> {
    const entry = { ...changed, recordedAtMs: Date.now() };
    await writeEntry(this.#root, entry);
    this.#learn(entry);
  }

  /** Every night that the folder holds by now, from any run. A bad file that has since been removed is dropped. */
  async readAll(): Promise<Entry[]> {
    const listed = new Set([...this.#positions.keys()].map((night) => this.keyOf(night)));
    return withoutJoinedParts(await readLedger(this.#root)).filter(
      (entry) => entry.fingerprint || listed.has(keyOf(entry)) || existsSync(entry.source),
    );
  }

  #arrivalOf(night: Found): Arrival {
    return { list: this.#list, position: this.#positions.get(night) ?? 0, atMs: Date.now() };
  }

  #learn(entry: Entry): void {
    const key = keyOf(entry);
    const earlierFolder = this.#entries.get(key)?.folder?.toLowerCase() ?? "";
    if (this.#holders.get(earlierFolder) === key) this.#holders.delete(earlierFolder);
    if (entry.folder) this.#holders.set(entry.folder.toLowerCase(), key);
    this.#entries.set(key, entry);
  }
}
