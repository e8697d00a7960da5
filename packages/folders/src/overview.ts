import { join } from "node:path";
import { writeAtomically } from "@sleepgate/analysis/files";
import type { Output } from "./output.ts";
import { SUMMARY, summaryCsv } from "./summary-table.ts";

/** A long run that is killed still leaves a recent overview. */
const LEAST_PAUSE_MS = 10_000;

/** However many nights there are, rewriting the overview takes no more than this share of a run. */
const MOST_TIME_SHARE = 0.05;

/** The files at the top of a results folder, which cover all of its nights. */
export class Overview {
  readonly #output: Output;
  #dueAt = performance.now() + LEAST_PAUSE_MS;

  constructor(output: Output) {
    this.#output = output;
  }

  async write(): Promise<void> {
    const startedAt = performance.now();
    const entries = await this.#output.nights();
    await writeAtomically(join(this.#output.root, SUMMARY), summaryCsv(entries.map(({ row }) => row)));
    const endedAt = performance.now();
    this.#dueAt = endedAt + Math.max(LEAST_PAUSE_MS, (endedAt - startedAt) / MOST_TIME_SHARE);
  }

  async writeIfDue(): Promise<void> {
    if (performance.now() >= this.#dueAt) await this.write();
  }
}
