import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { readNightScoring } from "@sleepgate/nights";
import type { Scoring, Warning } from "@sleepgate/schemas";
import {
  notScoring,
  parseLabels,
  type ScoringOptions,
  scoringWarnings,
  timeOf,
  type UnknownLabel,
  unknownLabelsOf,
  withLabelledAnnotations,
} from "@sleepgate/scoring";
import { bytesOf, named } from "../local/nights.ts";
import type { OpenRecording } from "../local/recording.ts";
import { messageOf } from "../text.ts";

/** The files of a night's scoring, and how to read them. */
export interface ScoringChoice {
  files: File[];
  /** The BIDS sidecars that have been added. Each applies to the tables that its name fits. */
  sidecars: File[];
  labels: File | null;
  options: Omit<ScoringOptions, "labels">;
}

export interface ScoringOutcome {
  /** What is sent. Without it, the service reads the recording's own annotations. */
  scoring?: Scoring;
  warnings?: Warning[];
  /** For this screen alone. */
  unknownLabels?: UnknownLabel[];
  problem?: string;
}

async function read(
  { files, sidecars, labels: labelsFile, options }: ScoringChoice,
  { recordings, edf, parts }: OpenRecording,
): Promise<ScoringOutcome> {
  const timeline = await timeOf(edf);
  const labels = labelsFile ? parseLabels(await bytesOf(labelsFile)) : undefined;
  const all = await Promise.all((files.length > 0 ? [...files, ...sidecars] : []).map(named));
  const paths = recordings.map(([{ name }]) => name);
  const night = await readNightScoring(all, { timeline, paths, parts }, { ...options, labels });
  if (night?.unread.length) throw notScoring(night.unread[0]);
  const scoring = withLabelledAnnotations(night?.scoring, timeline, labels);
  return { scoring, warnings: scoring && scoringWarnings(scoring), unknownLabels: night?.unknownLabels };
}

function failure(error: unknown): ScoringOutcome {
  return { problem: messageOf(error), unknownLabels: unknownLabelsOf(error) };
}

/** A draft's scoring. It is read here in the browser, and again at each change. */
export class DraftScoring {
  readonly choice = signal<ScoringChoice>({ files: [], sidecars: [], labels: null, options: {} });
  readonly files: ReadonlySignal<File[]> = computed(() => this.choice.value.files);
  /** Null while the files are being read. */
  readonly outcome = signal<ScoringOutcome | null>({});
  readonly #recording: OpenRecording;

  constructor(recording: OpenRecording) {
    this.#recording = recording;
  }

  async change(changes: Partial<ScoringChoice>): Promise<void> {
    const choice = { ...this.choice.value, ...changes };
    this.choice.value = choice;
    this.outcome.value = null;
    const outcome = await read(choice, this.#recording).catch(failure);
    if (this.choice.value === choice) this.outcome.value = outcome;
  }
}
