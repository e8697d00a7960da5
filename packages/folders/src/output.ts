import { createHash } from "node:crypto";
import { existsSync, statSync } from "node:fs";
import { mkdir, rename, rm, rmdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { InputError } from "@sleepgate/edf-core";
import type { Result } from "@sleepgate/schemas";
import { digestOf } from "./digest.ts";
import { FEATURES } from "./features-table.ts";
import type { Found } from "./found.ts";
import { INDEX } from "./index-page.ts";
import type { Files } from "./job.ts";
import { appendEntry, type Entry, keyOf, latestOf, readLedger, withoutJoinedParts } from "./ledger.ts";
import type { Finished } from "./outcome.ts";
import { RESULT, readResult, resultJson } from "./result-file.ts";
import { summaryRow } from "./summary-figures.ts";
import { passedColumns, SUMMARY } from "./summary-table.ts";

/** A night that is ready to be written. */
export interface Saving {
  fingerprint: string;
  result: Result;
  files: Files;
}

type State = Omit<Entry, "version" | "source" | "parts" | "key" | "columns">;

const DELETED_ROW = {
  status: "failed",
  folder: null,
  error: "Its folder was deleted, and another night now has that id.",
};
const UNFINISHED_ROW = { status: "failed", error: "Stopped while its files were written. Run it again." };

/** A results folder: one folder for each night, which no other recording is ever given. */
export class Output {
  readonly root: string;
  readonly #entries: Map<string, Entry>;
  /** In lower case, since the results may be copied to a disk that ignores case. */
  readonly #taken: Set<string | undefined>;
  /** By its folder in lower case, the key of each night that has one. */
  readonly #holders = new Map<string, string>();
  /** The folders that this run's nights must have, in lower case. */
  readonly #promised: Set<string>;
  readonly #recordedNow = new Set<string>();

  static async open(root: string, nights: Found[]): Promise<Output> {
    return new Output(root, await readLedger(root), nights);
  }

  private constructor(root: string, entries: Entry[], nights: Found[]) {
    this.root = root;
    this.#entries = latestOf(entries);
    for (const [key, { folder }] of this.#entries) if (folder) this.#holders.set(folder.toLowerCase(), key);
    this.#promised = new Set(nights.filter(({ isIdGiven }) => isIdGiven).map(({ id }) => id.toLowerCase()));
    const used = entries.map(({ folder }) => folder?.toLowerCase());
    this.#taken = new Set([SUMMARY, FEATURES, INDEX, ...used, ...this.#promised]);
  }

  get size(): number {
    return this.#entries.size;
  }

  async create(): Promise<void> {
    await mkdir(this.root, { recursive: true });
  }

  /** Refuses an id whose folder is another recording's. A night that has only had its id changed takes its folder along. */
  async prepare(night: Found, fingerprint: string): Promise<void> {
    if (!night.isIdGiven || this.#entries.get(this.#keyOf(night))?.folder) return;
    const path = join(this.root, night.id);
    if (this.#holders.has(night.id.toLowerCase()) ? existsSync(path) : existsSync(join(path, RESULT))) {
      const remedy = "Give the night another id, or delete that folder.";
      throw new InputError("id-taken", `${path} holds the result of another recording. ${remedy}`);
    }
    const holder = this.#entries.get(this.#holders.get(night.id.toLowerCase()) ?? "");
    if (holder)
      await this.#append({
        ...holder,
        folder: null,
        files: [],
        fingerprint: null,
        row: { ...holder.row, ...DELETED_ROW },
      });
    const earlier = this.#entries.get(night.sources[0]);
    if (!earlier?.folder || earlier.fingerprint !== fingerprint || this.#promised.has(earlier.folder.toLowerCase()))
      return;
    if (!existsSync(join(this.root, earlier.folder))) return;
    await this.#append({ ...earlier, folder: night.id, row: { ...earlier.row, folder: night.id } });
    await rename(join(this.root, earlier.folder), path);
  }

  /** The night as it was saved before, if that came from the same inputs and is still whole. */
  async finished(night: Found, fingerprint: string): Promise<Finished | null> {
    const entry = this.#entries.get(this.#keyOf(night));
    if (!entry?.folder || entry.fingerprint !== fingerprint) return null;
    const folder = join(this.root, entry.folder);
    if (!entry.files.every((file) => existsSync(join(folder, file)))) return null;
    if (statSync(join(folder, RESULT)).size !== entry.resultBytes) return null;
    // A table's other columns may have been edited, which changes no result.
    const ownCells = Object.entries(entry.row).filter(([heading]) => !entry.columns?.includes(heading));
    const row = { ...Object.fromEntries(ownCells), ...passedColumns(night) };
    if (!isDeepStrictEqual(row, entry.row)) await this.#record(night, { ...entry, row: Object.fromEntries(ownCells) });
    let result: Result | undefined;
    return {
      status: "skipped",
      summary: row,
      folder,
      get result() {
        result ??= readResult(folder);
        return result;
      },
    };
  }

  /**
   * Returns the night's folder. Every file is first written aside, so a full disk costs no earlier result.
   * result.json is then removed first and put back last, so that it always matches the files beside it.
   */
  async save(night: Found, { fingerprint, result, files }: Saving): Promise<string> {
    const json = resultJson(result);
    const names = [...Object.keys(files).filter((name) => name !== RESULT), RESULT];
    const staleNames = this.#entries.get(this.#keyOf(night))?.files.toReversed() ?? [];
    await using draft = await this.#writeAside(night, { ...files, [RESULT]: json });

    const folder = await this.#reserve(night, [...new Set([...staleNames, ...names])]);
    const path = join(this.root, folder);
    await mkdir(path, { recursive: true });
    for (const name of staleNames) await rm(join(path, name), { force: true });
    for (const name of names) await rename(join(draft.path, name), join(path, name));

    const row = { status: "done", folder, scoring_file: night.scorings.join("; ") || null, ...summaryRow(result) };
    const resultBytes = Buffer.byteLength(json);
    await this.#record(night, { folder, files: names, fingerprint, resultBytes, row, digest: digestOf(result) });
    return path;
  }

  /** An earlier result stays on disk, but no longer counts as done. */
  async fail(night: Found, error: string): Promise<void> {
    const { folder = null, files = [] } = this.#entries.get(this.#keyOf(night)) ?? {};
    await this.#record(night, { folder, files, fingerprint: null, row: { status: "failed", error } });
  }

  /** Every night that the folder holds, from any run. A bad file that has since been removed is dropped. */
  async nights(): Promise<Entry[]> {
    return withoutJoinedParts(await readLedger(this.root)).filter(
      (entry) => entry.fingerprint || this.#recordedNow.has(keyOf(entry)) || existsSync(entry.source),
    );
  }

  /** The folders of a joined night's other files, from when they were analysed by themselves. */
  foldersOfParts({ sources }: Found): string[] {
    const folders = sources.slice(1).flatMap((source) => this.#entries.get(source)?.folder ?? []);
    return folders.map((folder) => join(this.root, folder)).filter(existsSync);
  }

  /** A night is known by its recording. Where a table gives one recording several ids, each has a result of its own. */
  #keyOf({ id, sources, isIdGiven, isRepeated }: Found): string {
    const [source] = sources;
    if (!isIdGiven) return source;
    const holder = this.#entries.get(this.#holders.get(id.toLowerCase()) ?? "");
    if (holder && [holder.source, ...(holder.parts ?? [])].some((path) => sources.includes(path))) return keyOf(holder);
    return isRepeated || this.#entries.get(source)?.folder ? `${source}#${id}` : source;
  }

  /** The hidden folder is named after the night, so that the next run clears what a killed one left. */
  async #writeAside(night: Found, files: Files): Promise<{ path: string } & AsyncDisposable> {
    const key = this.#keyOf(night);
    const path = join(this.root, `.sleepgate-${createHash("sha256").update(key).digest("hex").slice(0, 16)}`);
    const remove = (): Promise<void> => rm(path, { recursive: true, force: true });
    // What replaces an earlier result must reach the disk first.
    const flush = this.#entries.has(key);
    try {
      await this.create();
      await mkdir(path, { recursive: true });
      for (const [name, data] of Object.entries(files)) await writeFile(join(path, name), data, { flush });
    } catch (error) {
      await remove().catch(() => {});
      throw error;
    }
    return { path, [Symbol.asyncDispose]: remove };
  }

  /** Gives the night its folder, and records that the files in it are about to change. */
  async #reserve(night: Found, files: string[]): Promise<string> {
    const earlier = this.#entries.get(this.#keyOf(night))?.folder;
    const folder = earlier ?? (await this.#claim(night));
    try {
      await this.#record(night, { folder, files, fingerprint: null, row: UNFINISHED_ROW });
    } catch (error) {
      // A folder that the ledger does not know would keep its name from the night for ever.
      if (!earlier) await rmdir(join(this.root, folder));
      throw error;
    }
    return folder;
  }

  async #record(night: Found, state: State): Promise<void> {
    const [source, ...parts] = night.sources;
    const key = this.#keyOf(night);
    const passed = passedColumns(night);
    const columns = Object.keys(passed);
    await this.#append({
      ...state,
      version: 1,
      source,
      parts: parts.length > 0 ? parts : undefined,
      key: key === source ? undefined : key,
      columns: columns.length > 0 ? columns : undefined,
      row: { file: night.name, ...state.row, ...passed },
    });
  }

  async #append(entry: Entry): Promise<void> {
    await appendEntry(this.root, entry);
    const key = keyOf(entry);
    this.#holders.delete(this.#entries.get(key)?.folder?.toLowerCase() ?? "");
    if (entry.folder) this.#holders.set(entry.folder.toLowerCase(), key);
    this.#entries.set(key, entry);
    this.#recordedNow.add(key);
  }

  /** Making the folder is the claim, so two runs at once cannot both win it. */
  async #claim({ id: stem, isIdGiven }: Found): Promise<string> {
    if (isIdGiven) {
      await mkdir(join(this.root, stem), { recursive: true });
      return stem;
    }
    for (let count = 1; ; count++) {
      const folder = count === 1 ? stem : `${stem}-${count}`;
      if (this.#taken.has(folder.toLowerCase())) continue;
      this.#taken.add(folder.toLowerCase());
      try {
        await mkdir(join(this.root, folder));
        return folder;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
      }
    }
  }
}
