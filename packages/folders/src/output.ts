import { createHash } from "node:crypto";
import { existsSync, statSync } from "node:fs";
import { mkdir, rename, rm, rmdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { stemOf } from "@sleepgate/nights";
import type { Result } from "@sleepgate/schemas";
import { digestOf } from "./digest.ts";
import { FEATURES } from "./features-table.ts";
import type { Found } from "./find.ts";
import { INDEX } from "./index-page.ts";
import type { Files } from "./job.ts";
import { appendEntry, type Entry, readLedger } from "./ledger.ts";
import type { Finished } from "./outcome.ts";
import { RESULT, readResult, resultJson } from "./result-file.ts";
import { summaryRow } from "./summary-figures.ts";
import { SUMMARY } from "./summary-table.ts";

/** A night that is ready to be written. */
export interface Saving {
  fingerprint: string;
  result: Result;
  files: Files;
  /** The scoring files that were used. */
  scorings: string[];
}

type State = Omit<Entry, "version" | "source">;

const UNFINISHED_ROW = { status: "failed", error: "Stopped while its files were written. Run it again." };

const bySource = (entries: Entry[]): Map<string, Entry> => new Map(entries.map((entry) => [entry.source, entry]));

/** A results folder: one folder for each night, which no other recording is ever given. */
export class Output {
  readonly root: string;
  readonly #entries: Map<string, Entry>;
  /** In lower case, since the results may be copied to a disk that ignores case. */
  readonly #taken: Set<string | undefined>;
  readonly #recordedNow = new Set<string>();

  static async open(root: string): Promise<Output> {
    return new Output(root, await readLedger(root));
  }

  private constructor(root: string, entries: Entry[]) {
    this.root = root;
    this.#entries = bySource(entries);
    this.#taken = new Set([SUMMARY, FEATURES, INDEX, ...entries.map(({ folder }) => folder?.toLowerCase())]);
  }

  get size(): number {
    return this.#entries.size;
  }

  async create(): Promise<void> {
    await mkdir(this.root, { recursive: true });
  }

  /** The night as it was saved before, if that came from the same inputs and is still whole. */
  finished({ source }: Found, fingerprint: string): Finished | null {
    const entry = this.#entries.get(source);
    if (!entry?.folder || entry.fingerprint !== fingerprint) return null;
    const folder = join(this.root, entry.folder);
    if (!entry.files.every((file) => existsSync(join(folder, file)))) return null;
    if (statSync(join(folder, RESULT)).size !== entry.resultBytes) return null;
    let result: Result | undefined;
    return {
      status: "skipped",
      summary: entry.row,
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
  async save(night: Found, { fingerprint, result, files, scorings }: Saving): Promise<string> {
    const json = resultJson(result);
    const names = [...Object.keys(files).filter((name) => name !== RESULT), RESULT];
    const staleNames = this.#entries.get(night.source)?.files.toReversed() ?? [];
    await using draft = await this.#writeAside(night, { ...files, [RESULT]: json });

    const folder = await this.#reserve(night, [...new Set([...staleNames, ...names])]);
    const path = join(this.root, folder);
    await mkdir(path, { recursive: true });
    for (const name of staleNames) await rm(join(path, name), { force: true });
    for (const name of names) await rename(join(draft.path, name), join(path, name));

    const row = { status: "done", folder, scoring_file: scorings.join("; ") || null, ...summaryRow(result) };
    const resultBytes = Buffer.byteLength(json);
    await this.#record(night, { folder, files: names, fingerprint, resultBytes, row, digest: digestOf(result) });
    return path;
  }

  /** An earlier result stays on disk, but no longer counts as done. */
  async fail(night: Found, error: string): Promise<void> {
    const { folder = null, files = [] } = this.#entries.get(night.source) ?? {};
    await this.#record(night, { folder, files, fingerprint: null, row: { status: "failed", error } });
  }

  /** Every night that the folder holds, from any run. A bad file that has since been removed is dropped. */
  async nights(): Promise<Entry[]> {
    const entries = bySource(await readLedger(this.root));
    return [...entries.values()].filter(
      ({ source, fingerprint }) => fingerprint || this.#recordedNow.has(source) || existsSync(source),
    );
  }

  /** The hidden folder is named after the night, so that the next run clears what a killed one left. */
  async #writeAside({ source }: Found, files: Files): Promise<{ path: string } & AsyncDisposable> {
    const path = join(this.root, `.sleepgate-${createHash("sha256").update(source).digest("hex").slice(0, 16)}`);
    const remove = (): Promise<void> => rm(path, { recursive: true, force: true });
    // What replaces an earlier result must reach the disk first.
    const flush = this.#entries.has(source);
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
    const earlier = this.#entries.get(night.source)?.folder;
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

  async #record({ source, name }: Found, state: State): Promise<void> {
    const entry: Entry = { version: 1, source, ...state, row: { file: name, ...state.row } };
    await appendEntry(this.root, entry);
    this.#entries.set(source, entry);
    this.#recordedNow.add(source);
  }

  /** Making the folder is the claim, so two runs at once cannot both win it. */
  async #claim({ path }: Found): Promise<string> {
    const stem = stemOf(path).replace(/^\.+/, "") || "night";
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
