import { join } from "node:path";
import { writeAtomically } from "@sleepgate/analysis/files";
import { isHeldOpen, tryLock, waitForLock } from "@sleepgate/disk";
import { type Digest, digestOf } from "./digest.ts";
import { FEATURES, featuresCsv } from "./features-table.ts";
import { INDEX, indexHtml } from "./index-page.ts";
import { type Entry, inLedger, latestOf, readLedger } from "./ledger.ts";
import type { Output } from "./output.ts";
import { readResult } from "./result-file.ts";
import { writeScores } from "./scores-table.ts";
import { SUMMARY, summaryCsv } from "./summary-table.ts";

/** A long run that is killed still leaves a recent overview. */
const LEAST_PAUSE_MS = 10_000;

/** However many nights there are, rewriting the overview takes no more than this share of a run. */
const MOST_TIME_SHARE = 0.05;

/** The files at the top of a results folder, which cover all of its nights. */
export class Overview {
  readonly #output: Output;
  readonly #onWarning?: (message: string) => void;
  /** By folder, for the nights of version 0.1, whose ledger holds no digests. */
  readonly #digestsFromResults = new Map<string, Digest | undefined>();
  #dueAt = performance.now() + LEAST_PAUSE_MS;

  constructor(output: Output, onWarning?: (message: string) => void) {
    this.#output = output;
    this.#onWarning = onWarning;
  }

  /** Runs take turns, and each reads the ledger only in its turn. So the last of them leaves out no night. */
  async write(): Promise<void> {
    let held: string[];
    let isInTurn: boolean;
    do {
      await using lock = await waitForLock(this.#lockPath);
      held = await this.#rewrite();
      isInTurn = await lock.renew();
    } while (!isInTurn);
    for (const path of held) {
      this.#onWarning?.(
        `${path} is out of date, since another program has it open. Close it there, and run this again.`,
      );
    }
  }

  async writeUnlessAlone(): Promise<void> {
    if (latestOf(await readLedger(this.#output.root)).size > 1) await this.write();
  }

  /** It waits for nobody, since `write` comes at the end. */
  async writeIfDue(): Promise<void> {
    if (performance.now() < this.#dueAt) return;
    await using lock = await tryLock(this.#lockPath);
    if (lock) await this.#rewrite();
  }

  get #lockPath(): string {
    return inLedger(this.#output.root, "overview.lock");
  }

  /** Returns the files that it could not replace, as happens on Windows while a spreadsheet shows one. */
  async #rewrite(): Promise<string[]> {
    const startedAt = performance.now();
    const { root, records } = this.#output;
    const nights = (await records.readAll()).map((entry) => this.#withDigest(entry));
    const held: string[] = [];
    async function replace(name: string, content: string | AsyncIterable<Uint8Array>): Promise<void> {
      const path = join(root, name);
      await writeAtomically(path, content).catch((error) =>
        isHeldOpen(error) ? held.push(path) : Promise.reject(error),
      );
    }
    await replace(SUMMARY, summaryCsv(nights.map(({ row }) => row)));
    await replace(FEATURES, featuresCsv(nights));
    await writeScores(root, nights, replace);
    await replace(INDEX, await indexHtml(nights));
    const endedAt = performance.now();
    this.#dueAt = endedAt + Math.max(LEAST_PAUSE_MS, (endedAt - startedAt) / MOST_TIME_SHARE);
    return held;
  }

  #withDigest(entry: Entry): Entry {
    const { folder, fingerprint, digest } = entry;
    if (digest || !folder || !fingerprint) return entry;
    if (!this.#digestsFromResults.has(folder)) {
      this.#digestsFromResults.set(folder, digestIn(join(this.#output.root, folder)));
    }
    return { ...entry, digest: this.#digestsFromResults.get(folder) };
  }
}

/** A night whose result was deleted keeps its row, without the columns that only the result could give. */
function digestIn(folder: string): Digest | undefined {
  try {
    return digestOf(readResult(folder));
  } catch {
    return undefined;
  }
}
