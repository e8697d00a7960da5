import type { Progress } from "@sleepgate/schemas";
import type { Job } from "./job.ts";

/** Adds up the progress of a run's nights. Of several under way, it names the first, so that the name does not flicker. */
export class RunProgress {
  readonly #total: number;
  readonly #onProgress: Job["onProgress"];
  /** By position, how far each night under way has come. */
  readonly #fractions = new Map<number, number>();
  #ended = 0;

  constructor(total: number, onProgress: Job["onProgress"]) {
    this.#total = total;
    this.#onProgress = onProgress;
  }

  advance({ file, position }: { file: string; position: number }, { step, fraction }: Progress): void {
    const fractions = this.#fractions.set(position, fraction);
    if (position > Math.min(...fractions.keys())) return;
    const nights = fractions.values().reduce((sum, each) => sum + each, this.#ended);
    this.#onProgress?.({ step, fraction: nights / this.#total, file, position, total: this.#total });
  }

  end(position: number): void {
    this.#fractions.delete(position);
    this.#ended++;
  }
}
