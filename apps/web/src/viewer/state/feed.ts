import { effect, signal } from "@preact/signals";
import { type Envelope, releaseEnvelopes, type TraceRequest } from "@sleepgate/review";
import type { Span } from "@sleepgate/schemas";
import type { Reader } from "../reader.ts";
import type { Cursor } from "./cursor.ts";
import type { Display } from "./display.ts";

/** A page of traces. All that lies over the traces is placed by its view, so the two cannot be out of step. */
export interface Frame extends TraceRequest {
  /** Null when the recording could not be read. */
  envelopes: Envelope[] | null;
}

/** The page on show, the one ahead, and two to turn back to. */
const KEPT_PAGES = 4;

/** Keeps `frame` up with the cursor. While a key is held down, the pages that were passed are not read. */
export class Feed {
  readonly frame = signal<Frame | null>(null);
  /** The width of the traces in the screen's own pixels, once they are laid out. */
  readonly columns = signal(0);
  readonly #read: (request: TraceRequest) => Promise<Envelope[]>;
  readonly #pages = new Map<string, Promise<Envelope[]>>();
  #wanted: TraceRequest | null = null;
  #isReading = false;

  constructor(reader: Reader, segments: Span[], cursor: Cursor, display: Display) {
    this.#read = (request) => reader.read(segments, request);
    effect(() => {
      const view = cursor.view.value;
      this.#wanted = {
        view,
        columns: this.columns.value,
        channels: display.shown.value,
        references: display.references.value,
        filters: display.filters.value,
      };
      if (this.#wanted.columns > 0 && !this.#isReading) void this.#catchUp(cursor);
    });
  }

  async #catchUp(cursor: Cursor): Promise<void> {
    this.#isReading = true;
    const onsetBefore = this.frame.peek()?.view.onset ?? -Infinity;
    let request: TraceRequest | null = null;
    while (this.#wanted && request !== this.#wanted) {
      request = this.#wanted;
      this.frame.value = { ...request, envelopes: await this.#page(request).catch(() => null) };
    }
    this.#isReading = false;
    // The next page is read ahead, in the direction of travel.
    const onset = cursor.pageAfter(request && request.view.onset < onsetBefore ? -1 : 1);
    if (request && onset !== null) void this.#page({ ...request, view: { ...request.view, onset } });
  }

  #page(request: TraceRequest): Promise<Envelope[]> {
    const { view, columns, channels, references, filters } = request;
    const key = JSON.stringify([view, columns, channels.map(({ index }) => index), references, filters]);
    const page = this.#pages.get(key) ?? this.#read(request);
    // A Map keeps its order, so the page that was used longest ago comes first.
    this.#pages.delete(key);
    this.#pages.set(key, page);
    for (const [staleKey, stale] of [...this.#pages].slice(0, -KEPT_PAGES)) {
      this.#pages.delete(staleKey);
      stale.then(releaseEnvelopes, () => undefined);
    }
    page.catch(() => this.#pages.delete(key));
    return page;
  }
}
