import { randomUUID } from "node:crypto";
import { existsSync, statSync } from "node:fs";
import { mkdir, rm, rmdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type Lock, renameWhenFree, tryLock, waitForLock } from "@sleepgate/disk";
import type { Result } from "@sleepgate/schemas";
import { digestOf } from "./digest.ts";
import type { Found } from "./found.ts";
import type { Files } from "./job.ts";
import { type Entry, inLedger, nameFor, type SummaryRow } from "./ledger.ts";
import { NightFolders } from "./night-folders.ts";
import type { Finished } from "./outcome.ts";
import { Records } from "./records.ts";
import { RESULT, readResult, resultJson } from "./result-file.ts";
import { passedColumns } from "./summary-table.ts";

/** A night that is ready to be written. */
export interface Saving {
  fingerprint: string;
  result: Result;
  /** For its row of the summary. */
  figures: SummaryRow;
  files: Files;
}

const UNFINISHED_ROW = { status: "failed", error: "Stopped while its files were written. Run it again." };

/** An entry's row without the columns that were passed through. */
function ownCells({ row, columns = [] }: Entry): SummaryRow {
  return Object.fromEntries(Object.entries(row).filter(([heading]) => !columns.includes(heading)));
}

/** A table's other columns may have been edited, which changes no result. */
const hasColumnsOf = (night: Found, entry: Entry): boolean =>
  isDeepStrictEqual({ ...ownCells(entry), ...passedColumns(night) }, entry.row);

/** A results folder, which any number of runs may share. A night is changed only by the run that holds its lock. */
export class Output {
  readonly root: string;
  readonly records: Records;
  readonly #folders: NightFolders;

  /** `nights` are all of the run's, with those of its other shards. */
  static async open(root: string, nights: Found[]): Promise<Output> {
    return new Output(root, await Records.read(root, nights), nights);
  }

  private constructor(root: string, records: Records, nights: Found[]) {
    this.root = root;
    this.records = records;
    this.#folders = new NightFolders(root, records, nights);
  }

  /** Null while another run has the night. */
  tryLock(night: Found): Promise<Lock | null> {
    return tryLock(this.#scratchPath(night, "lock"));
  }

  waitForLock(night: Found, signal?: AbortSignal): Promise<Lock> {
    return waitForLock(this.#scratchPath(night, "lock"), signal);
  }

  /** Brings what was saved of a night in line with its table, where only its id or its other columns have changed. */
  async prepare(night: Found, fingerprint: string): Promise<void> {
    await this.#folders.prepare(night, fingerprint);
    const entry = this.records.ofNight(night);
    if (entry?.fingerprint !== fingerprint || hasColumnsOf(night, entry)) return;
    await this.records.record(night, { ...entry, row: ownCells(entry) });
  }

  /** The night as it was saved before, if that came from the same inputs and is still whole. It needs no lock. */
  finished(night: Found, fingerprint: string): Finished | null {
    const entry = this.records.ofNight(night);
    if (!entry?.folder || entry.fingerprint !== fingerprint || !hasColumnsOf(night, entry)) return null;
    const folder = join(this.root, entry.folder);
    if (!entry.files.every((file) => existsSync(join(folder, file)))) return null;
    if (statSync(join(folder, RESULT), { throwIfNoEntry: false })?.size !== entry.resultBytes) return null;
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
  async save(night: Found, { fingerprint, result, figures, files }: Saving, lock: Lock): Promise<string> {
    const json = resultJson(result);
    const names = [...Object.keys(files).filter((name) => name !== RESULT), RESULT];
    const earlier = this.records.ofNight(night);
    const staleNames = earlier?.files.toReversed() ?? [];
    await lock.confirm();
    await using draft = await this.#writeAside(night, { ...files, [RESULT]: json });
    await lock.confirm();

    const folder = earlier?.folder ?? (await this.#folders.make(night));
    const changing = [...new Set([...staleNames, ...names])];
    await this.records.record(night, { folder, files: changing, fingerprint: null, row: UNFINISHED_ROW });
    const path = join(this.root, folder);
    await mkdir(path, { recursive: true });
    for (const name of staleNames) await rm(join(path, name), { force: true, maxRetries: 5 });
    for (const name of names) await renameWhenFree(join(draft.path, name), join(path, name));
    await this.#folders.unmark(folder, night);

    const row = { status: "done", folder, scoring_file: night.scorings.join("; ") || null, ...figures };
    const resultBytes = Buffer.byteLength(json);
    await this.records.record(night, { folder, files: names, fingerprint, resultBytes, row, digest: digestOf(result) });
    return path;
  }

  /** An earlier result stays on disk, but no longer counts as done. */
  async fail(night: Found, error: string): Promise<void> {
    const { folder = null, files = [] } = this.records.ofNight(night) ?? {};
    await this.records.record(night, { folder, files, fingerprint: null, row: { status: "failed", error } });
  }

  /** The folders of a joined night's other files, from when they were analysed by themselves. */
  foldersOfParts({ sources }: Found): string[] {
    const folders = sources.slice(1).flatMap((source) => this.records.ofSource(source)?.folder ?? []);
    return folders.map((folder) => join(this.root, folder)).filter(existsSync);
  }

  /** The same in every run, whatever the ledger holds. */
  #scratchPath({ id, sources: [source], isRepeated }: Found, kind: "lock" | "drafts"): string {
    return inLedger(this.root, `${nameFor(isRepeated ? `${source}#${id}` : source)}.${kind}`);
  }

  /** What a killed run left is cleared. Each draft has a folder of its own, in case that run was only suspended. */
  async #writeAside(night: Found, files: Files): Promise<{ path: string } & AsyncDisposable> {
    const drafts = this.#scratchPath(night, "drafts");
    const path = join(drafts, randomUUID());
    const remove = async (): Promise<void> => {
      await rm(path, { recursive: true, force: true });
      await rmdir(drafts).catch(() => {});
    };
    // What replaces an earlier result must reach the disk first.
    const flush = this.records.ofNight(night) !== undefined;
    try {
      await rm(drafts, { recursive: true, force: true });
      await mkdir(path, { recursive: true });
      for (const [name, data] of Object.entries(files)) await writeFile(join(path, name), data, { flush });
    } catch (error) {
      await remove().catch(() => {});
      throw error;
    }
    return { path, [Symbol.asyncDispose]: remove };
  }
}
