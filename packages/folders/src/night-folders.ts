import { existsSync } from "node:fs";
import { mkdir, readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { claim, renameWhenFree } from "@sleepgate/disk";
import { InputError } from "@sleepgate/edf-core";
import { FEATURES } from "./features-table.ts";
import type { Found } from "./found.ts";
import { INDEX } from "./index-page.ts";
import { nameFor } from "./ledger.ts";
import type { Records } from "./records.ts";
import { RESULT } from "./result-file.ts";
import { SCORES } from "./scores-table.ts";
import { SUMMARY } from "./summary-table.ts";

const DELETED_ROW = {
  status: "failed",
  folder: null,
  error: "Its folder was deleted, and another night now has that id.",
};

const MARK = ".unfinished";

const lowerIds = (nights: Found[]): Set<string> => new Set(nights.map(({ id }) => id.toLowerCase()));

/**
 * Gives each night a folder, which no other recording is ever given. Names are compared in lower case, since the results
 * may be copied to a disk that ignores case.
 */
export class NightFolders {
  readonly #root: string;
  readonly #records: Records;
  /** The ids of the run's nights. Each has the first call on its own, whichever shard comes first. */
  readonly #ids: Set<string>;
  /** The folders that this run's nights must have. */
  readonly #promised: Set<string>;
  readonly #taken: Set<string | undefined>;

  constructor(root: string, records: Records, nights: Found[]) {
    this.#root = root;
    this.#records = records;
    this.#ids = lowerIds(nights);
    this.#promised = lowerIds(nights.filter(({ isIdGiven }) => isIdGiven));
    this.#taken = new Set([SUMMARY, FEATURES, SCORES, INDEX, ...records.usedFolders, ...this.#promised]);
  }

  /** Refuses an id whose folder is another recording's. A night that has only had its id changed takes its folder along. */
  async prepare(night: Found, fingerprint: string): Promise<void> {
    const records = this.#records;
    if (!night.isIdGiven || records.ofNight(night)?.folder) return;
    const path = join(this.#root, night.id);
    const holder = records.ofFolder(night.id);
    if (existsSync(holder ? path : join(path, RESULT))) throw idTaken(path);
    if (holder) {
      const row = { ...holder.row, ...DELETED_ROW };
      await records.replace({ ...holder, folder: null, files: [], fingerprint: null, row });
    }

    const earlier = records.ofSource(night.sources[0]);
    if (!earlier?.folder || earlier.fingerprint !== fingerprint) return;
    if (this.#promised.has(earlier.folder.toLowerCase()) || !existsSync(join(this.#root, earlier.folder))) return;
    await records.replace({ ...earlier, folder: night.id, row: { ...earlier.row, folder: night.id } });
    await renameWhenFree(join(this.#root, earlier.folder), path);
  }

  /** The name of a new folder for the night. Until `unmark`, a file in it says whose it is. */
  async make(night: Found): Promise<string> {
    if (night.isIdGiven) return this.#makeGiven(night);
    for (let count = 1; ; count++) {
      const folder = count === 1 ? night.id : `${night.id}-${count}`;
      const name = folder.toLowerCase();
      if (this.#taken.has(name) || (count > 1 && this.#ids.has(name))) continue;
      if (!(await this.#claim(folder, night))) continue;
      this.#taken.add(name);
      return folder;
    }
  }

  unmark(folder: string, night: Found): Promise<void> {
    return rm(join(this.#root, folder, this.#markOf(night)), { force: true });
  }

  /** The user may have made the folder, but another run must not have. */
  async #makeGiven(night: Found): Promise<string> {
    const path = join(this.#root, night.id);
    if (await this.#claim(night.id, night)) return night.id;
    await mkdir(path, { recursive: true });
    if ((await readdir(path)).some((name) => name === RESULT || name.endsWith(MARK))) throw idTaken(path);
    return night.id;
  }

  /** Of two runs only one wins a name. A run that was killed before it could record its win wins it again. */
  async #claim(folder: string, night: Found): Promise<boolean> {
    const path = join(this.#root, folder);
    const mark = this.#markOf(night);
    return existsSync(path) ? existsSync(join(path, mark)) : (await claim(path, mark)) === mark;
  }

  #markOf(night: Found): string {
    return nameFor(this.#records.keyOf(night)) + MARK;
  }
}

function idTaken(path: string): InputError {
  const remedy = "Give the night another id, or delete that folder.";
  return new InputError("id-taken", `${path} holds the result of another recording. ${remedy}`);
}
