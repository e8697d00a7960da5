import { batch, computed, signal } from "@preact/signals";
import { endOf, within } from "@sleepgate/report";
import { type Direction, type EpochGrid, epochAt, epochSpan } from "@sleepgate/review";
import { EPOCH_SECONDS, type ScoredEvent, type Span } from "@sleepgate/schemas";
import * as z from "zod";
import { readStored, store } from "./stored.ts";

export const PAGE_LENGTHS_SECONDS = [10, 15, 30, 60, 120, 300, 600] as const;
export type PageSeconds = (typeof PAGE_LENGTHS_SECONDS)[number];

/** The part of the page that should follow an event, to show its desaturation or arousal. */
const SEQUEL_SHARE = 0.25;

const Place = z.object({
  version: z.literal(1),
  onset: z.number(),
  pageSeconds: z.literal(PAGE_LENGTHS_SECONDS),
  epoch: z.int().nonnegative(),
});
type Place = z.infer<typeof Place>;

/** Where the scorer is: the page on show, the epoch that a key would stage, and the chosen event. */
export class Cursor {
  readonly grid: EpochGrid;
  readonly #endSeconds: number;
  readonly #key: string;
  readonly #place = signal<Place>({ version: 1, onset: 0, pageSeconds: EPOCH_SECONDS, epoch: 0 });
  readonly #onset = computed(() => this.#place.value.onset);

  readonly pageSeconds = computed(() => this.#place.value.pageSeconds);
  readonly epoch = computed(() => this.#place.value.epoch);
  readonly view = computed<Span>(() => ({ onset: this.#onset.value, duration: this.pageSeconds.value }));
  /** It is let go when the page moves, so that no key can change an event out of sight. */
  readonly event = signal<ScoredEvent | null>(null);

  constructor(grid: EpochGrid, recorded: { durationSeconds: number; firstSeconds: number }, storageKey: string) {
    this.grid = grid;
    this.#endSeconds = recorded.durationSeconds;
    this.#key = storageKey;
    const stored = readStored(storageKey, Place);
    if (stored && stored.epoch < grid.count) this.#place.value = stored;
    else this.goTo(recorded.firstSeconds);
  }

  /** Shows the page that holds a time. A page of several epochs has it near the middle. */
  goTo(seconds: number, pageSeconds = this.pageSeconds.value): void {
    const time = Math.max(0, Math.min(seconds, this.#endSeconds - 1e-3));
    const epochsBefore = Math.max(0, Math.floor((pageSeconds / EPOCH_SECONDS - 1) / 2));
    const onset = this.#snapped(time, pageSeconds) - epochsBefore * EPOCH_SECONDS;
    this.#move({ onset: Math.max(this.grid.offsetSeconds, onset), pageSeconds, epoch: epochAt(this.grid, time) });
  }

  /** Keeps the page if the epoch is on it already. */
  goToEpoch(wanted: number): void {
    const epoch = Math.max(0, Math.min(this.grid.count - 1, wanted));
    const span = epochSpan(this.grid, epoch);
    if (this.#shows(span)) this.#move({ epoch });
    else this.goTo(span.onset);
  }

  /** Shows a stretch of time whole. The page leaves the epochs' grid only if it must. */
  goToSpan(span: Span): void {
    batch(() => {
      const pageSeconds = this.pageSeconds.value;
      const withSequel = { onset: span.onset, duration: span.duration + SEQUEL_SHARE * pageSeconds };
      if (!this.#shows(withSequel)) this.goTo(span.onset);
      if (!this.#shows(span)) {
        const leadSeconds = Math.max(1, (pageSeconds - span.duration) / 2);
        this.#move({ onset: Math.floor(span.onset - leadSeconds) });
      }
      this.point(Math.max(span.onset, this.view.value.onset));
    });
  }

  goToEvent(event: ScoredEvent): void {
    batch(() => {
      this.goToSpan(event);
      this.choose(event);
    });
  }

  /** Chooses an event that is on the page, and leaves the page where it is. */
  choose(event: ScoredEvent): void {
    batch(() => {
      this.point(Math.max(event.onset, this.view.value.onset));
      this.event.value = event;
    });
  }

  /** Makes an epoch that is on the page the current one. */
  point(seconds: number): void {
    this.#move({ epoch: epochAt(this.grid, seconds) });
  }

  /** Where the next page begins, back on the grid. Null at either end of the recording. */
  pageAfter(direction: Direction): number | null {
    const { onset, pageSeconds } = this.#place.value;
    const snapped = this.#snapped(onset, pageSeconds);
    const stepSeconds = direction === -1 && snapped < onset - 1e-3 ? Math.min(pageSeconds, EPOCH_SECONDS) : 0;
    const next = snapped + direction * pageSeconds + stepSeconds;
    if (next >= this.#endSeconds || (direction === -1 && onset <= this.grid.offsetSeconds)) return null;
    return Math.max(this.grid.offsetSeconds, next);
  }

  turnPage(direction: Direction): void {
    const onset = this.pageAfter(direction);
    if (onset !== null) this.#move({ onset, epoch: epochAt(this.grid, onset) });
  }

  /** Slides the page, for an event that lies across two. */
  slide(seconds: number): void {
    const { onset, pageSeconds, epoch } = this.#place.value;
    const next = Math.max(Math.min(0, this.grid.offsetSeconds), Math.min(this.#endSeconds - 1, onset + seconds));
    const middle = epochSpan(this.grid, epoch).onset + EPOCH_SECONDS / 2;
    const staysOnPage = middle >= next && middle < next + pageSeconds;
    this.#move({ onset: next, epoch: staysOnPage ? epoch : epochAt(this.grid, next + pageSeconds / 2) });
  }

  setPageSeconds(pageSeconds: PageSeconds): void {
    const event = this.event.value;
    batch(() => {
      this.goTo(Math.max(this.#onset.value, epochSpan(this.grid, this.epoch.value).onset), pageSeconds);
      if (event && within(this.view.value, [event]).length > 0) this.event.value = event;
    });
  }

  #shows(span: Span): boolean {
    const view = this.view.value;
    return span.onset >= view.onset - 1e-3 && endOf(span) <= endOf(view) + 1e-3;
  }

  /** The start of the epoch that holds a time, or of the part of it where a page is shorter. */
  #snapped(seconds: number, pageSeconds: number): number {
    const stepSeconds = Math.min(pageSeconds, EPOCH_SECONDS);
    const { offsetSeconds } = this.grid;
    return offsetSeconds + stepSeconds * Math.floor((seconds - offsetSeconds) / stepSeconds + 1e-6);
  }

  #move(change: Partial<Place>): void {
    batch(() => {
      this.#place.value = { ...this.#place.value, ...change };
      this.event.value = null;
    });
    store(this.#key, this.#place.value);
  }
}
