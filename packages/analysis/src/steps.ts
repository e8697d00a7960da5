import type { Progress } from "@sleepgate/schemas";

/** Each step with its name in progress reports, and roughly where in the job it begins and ends. */
const STEPS = {
  header: ["Reading the header", 0, 0],
  signals: ["Reading signals", 0, 0.55],
  embedding: ["Embedding", 0.55, 0.88],
  heads: ["Staging and scoring", 0.88, 0.98],
  measures: ["Measuring", 0.98, 1],
} as const;
type Step = keyof typeof STEPS;

/** Times an analysis step by step, reports its progress, and stops it when the signal says so. */
export class Steps {
  readonly #timings: Record<string, number> = {};
  readonly #onProgress?: (progress: Progress) => void;
  readonly #signal?: AbortSignal;
  #step: Step = "header";
  #since = performance.now();

  constructor(onProgress?: (progress: Progress) => void, signal?: AbortSignal) {
    this.#onProgress = onProgress;
    this.#signal = signal;
  }

  begin(step: Step): void {
    this.#lap();
    this.#step = step;
    this.advance(0);
  }

  /** `share` is how much of the current step is done. */
  advance(share: number): void {
    this.#signal?.throwIfAborted();
    const [step, start, end] = STEPS[this.#step];
    this.#onProgress?.({ step, fraction: start + share * (end - start) });
  }

  /** `Promise.all`, advancing as each part settles. */
  all<Value>(parts: Promise<Value>[]): Promise<Value[]> {
    let done = 0;
    return Promise.all(parts.map((part) => part.finally(() => this.advance(++done / parts.length))));
  }

  /** Seconds per step. */
  finish(): Record<string, number> {
    this.#signal?.throwIfAborted();
    this.#lap();
    return this.#timings;
  }

  #lap(): void {
    const now = performance.now();
    this.#timings[this.#step] = Math.round(now - this.#since) / 1000;
    this.#since = now;
  }
}
