import { signal } from "@preact/signals";
import { type LandmarkKind, landmarksOf } from "@sleepgate/review";
import type { Result, Span, Waves } from "@sleepgate/schemas";
import type { Reader } from "../reader.ts";

/** The night's spindles, slow waves and cycles. The first two take a whole channel to find, and so wait until asked for. */
export class Landmarks {
  readonly #result: Result;
  readonly #reader: Reader;
  readonly #waves = signal<Waves>({ spindles: [], slowWaves: [] });
  #search: Promise<Waves> | undefined;

  /** The one that was last visited. */
  readonly current = signal<Span | null>(null);

  constructor(result: Result, reader: Reader) {
    this.#result = result;
    this.#reader = reader;
  }

  /** As far as they are known yet. */
  known(kind: LandmarkKind): Span[] {
    return landmarksOf(kind, this.#result, this.#waves.value);
  }

  async find(kind: LandmarkKind): Promise<Span[]> {
    if (kind !== "cycle") {
      this.#search ??= this.#reader.waves(this.#result);
      this.#waves.value = await this.#search;
    }
    return this.known(kind);
  }
}
