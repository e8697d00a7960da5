import { join } from "node:path";
import { writeAtomically } from "@sleepgate/analysis/files";
import { type Digest, digestOf } from "./digest.ts";
import { FEATURES, featuresCsv } from "./features-table.ts";
import { INDEX, indexHtml } from "./index-page.ts";
import type { Entry } from "./ledger.ts";
import type { Output } from "./output.ts";
import { readResult } from "./result-file.ts";
import { SUMMARY, summaryCsv } from "./summary-table.ts";

/** A long run that is killed still leaves a recent overview. */
const LEAST_PAUSE_MS = 10_000;

/** However many nights there are, rewriting the overview takes no more than this share of a run. */
const MOST_TIME_SHARE = 0.05;

/** The files at the top of a results folder, which cover all of its nights. */
export class Overview {
  readonly #output: Output;
  /** By folder, for the nights of version 0.1, whose ledger holds no digests. */
  readonly #digestsFromResults = new Map<string, Digest | undefined>();
  #dueAt = performance.now() + LEAST_PAUSE_MS;

  constructor(output: Output) {
    this.#output = output;
  }

  async write(): Promise<void> {
    const startedAt = performance.now();
    const { root } = this.#output;
    const nights = (await this.#output.nights()).map((entry) => this.#withDigest(entry));
    await writeAtomically(join(root, SUMMARY), summaryCsv(nights.map(({ row }) => row)));
    await writeAtomically(join(root, FEATURES), featuresCsv(nights));
    await writeAtomically(join(root, INDEX), await indexHtml(nights));
    const endedAt = performance.now();
    this.#dueAt = endedAt + Math.max(LEAST_PAUSE_MS, (endedAt - startedAt) / MOST_TIME_SHARE);
  }

  async writeIfDue(): Promise<void> {
    if (performance.now() >= this.#dueAt) await this.write();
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
