import { computed, signal } from "@preact/signals";
import {
  applyEdit,
  Edit,
  type Night,
  type Origins,
  type Sources,
  sourcesOf,
  startingOrigins,
  startingScoring,
} from "@sleepgate/review";
import type { Scoring } from "@sleepgate/schemas";
import * as z from "zod";
import { readStored, storageKeysOf, store } from "./stored.ts";

const History = z.object({
  version: z.literal(1),
  edits: z.array(Edit),
  applied: z.int().nonnegative().describe("The edits after this many were undone, and can be redone"),
  savedAt: z.int().nullable().describe("How many were applied at the last save. Null once that state is out of reach"),
});
type History = z.infer<typeof History>;

const NO_HISTORY: History = { version: 1, edits: [], applied: 0, savedAt: 0 };

/** The scorer's edits, with undo and redo. Each is written to the browser's storage as it is made. */
export class Corrections {
  readonly sources: Sources;
  readonly original: Scoring;
  readonly #firstOrigins: Origins;
  readonly #key: string;
  readonly #history = signal(NO_HISTORY);
  /** The scoring after 0, 1, 2... edits, as far as it has been worked out. They share most of their contents. */
  readonly #states: Scoring[];

  readonly scoring = computed(() => this.#stateAfter(this.#history.value));
  readonly count = computed(() => this.#history.value.applied);
  readonly canRedo = computed(() => this.count.value < this.#history.value.edits.length);
  readonly isSaved = computed(() => this.count.value === this.#history.value.savedAt);
  /** Whose stages and whose events the edits were made on. */
  readonly origins = computed(() => {
    const { edits, applied } = this.#history.value;
    const origins = { ...this.#firstOrigins };
    for (const edit of edits.slice(0, applied)) if (edit.kind === "take") origins[edit.part] = edit.source;
    return origins;
  });
  /** False when the edits would not survive a reload. */
  readonly isKept = signal(true);

  constructor(night: Night) {
    this.sources = sourcesOf(night);
    this.original = startingScoring(night);
    this.#firstOrigins = startingOrigins(night);
    this.#states = [this.original];
    this.#key = storageKeysOf(night.id).edits;
    this.#load();
  }

  /** Takes over what another tab has done to the same night, so that neither overwrites the other's work. */
  followOtherTab({ key }: StorageEvent): void {
    if (key === this.#key) this.#load();
  }

  apply(edit: Edit): void {
    const { edits, applied, savedAt } = this.#history.value;
    this.#states.splice(applied + 1);
    this.#change({
      edits: [...edits.slice(0, applied), edit],
      applied: applied + 1,
      savedAt: savedAt !== null && savedAt <= applied ? savedAt : null,
    });
  }

  /** The edit that was taken back, if there was one. */
  undo(): Edit | undefined {
    const { edits, applied } = this.#history.value;
    if (applied > 0) this.#change({ applied: applied - 1 });
    return edits[applied - 1];
  }

  redo(): Edit | undefined {
    const { edits, applied } = this.#history.value;
    if (applied < edits.length) this.#change({ applied: applied + 1 });
    return edits[applied];
  }

  markSaved(): void {
    this.#change({ savedAt: this.count.value });
  }

  #load(): void {
    const stored = readStored(this.#key, History);
    this.#states.splice(1);
    this.#history.value = stored && stored.applied <= stored.edits.length ? stored : NO_HISTORY;
  }

  #change(change: Partial<History>): void {
    this.#history.value = { ...this.#history.value, ...change };
    this.isKept.value = store(this.#key, this.#history.value);
  }

  #stateAfter({ edits, applied }: History): Scoring {
    for (let known = this.#states.length - 1; known < applied; known++) {
      this.#states.push(applyEdit(this.#states[known], edits[known], this.sources));
    }
    return this.#states[applied];
  }
}
