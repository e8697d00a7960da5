import type { Annotation } from "./annotations.ts";
import { InputError } from "./errors.ts";
import type { Edf } from "./reader.ts";
import type { Selector } from "./select.ts";
import { stretchesBetween } from "./timeline.ts";

/** A moment in the recording, with a number for its kind. */
export interface Event {
  /** Seconds from the first sample. */
  onset: number;
  id: number;
}

/** Which annotations become events, and how they are numbered. */
export interface EventOptions {
  /** The id for each text; other texts are left out. By default texts are numbered from 1 in sorted order. */
  ids?: Record<string, number>;
  /** Texts to keep. By default, as in MNE, all but those that begin with "bad" or "edge". */
  pattern?: RegExp;
  /** Gives an event for each whole chunk of this many seconds, as for 30 s sleep stages. */
  chunkDuration?: number;
}

const MOST_CHUNKS = 1e7;

/**
 * Numbers the annotations by their text, as MNE's `events_from_annotations` does.
 *
 * @example
 * ```ts
 * const { annotations } = await edf.timeline();
 * const { events, ids } = eventsFromAnnotations(annotations, { pattern: /^Sleep stage/, chunkDuration: 30 });
 * ```
 */
export function eventsFromAnnotations(
  annotations: Annotation[],
  { ids, pattern = /^(?!bad|edge)/i, chunkDuration }: EventOptions = {},
): { events: Event[]; ids: Record<string, number> } {
  const kept = annotations.filter(({ text }) => text.search(pattern) >= 0 && (!ids || Object.hasOwn(ids, text)));
  const texts = [...new Set(kept.map(({ text }) => text))].sort();
  const used = Object.fromEntries(texts.map((text, i) => [text, ids?.[text] ?? i + 1]));
  const counts = kept.map(({ duration }) =>
    chunkDuration === undefined ? 1 : Math.floor((duration ?? 0) / chunkDuration + 1e-8),
  );
  if ((chunkDuration ?? 1) <= 0 || !(counts.reduce((sum, count) => sum + count, 0) <= MOST_CHUNKS)) {
    throw new InputError("bad-range", `Chunks of ${chunkDuration} s give too many events. Choose longer ones.`);
  }
  const events = kept.flatMap(({ onset, text }, i) =>
    Array.from({ length: counts[i] }, (_, chunk) => ({ onset: onset + chunk * (chunkDuration ?? 0), id: used[text] })),
  );
  return { events: events.sort((a, b) => a.onset - b.onset), ids: used };
}

/** Where `eventsFromStatus` finds the triggers. */
export interface StatusOptions {
  signal?: Selector;
  /** BioSemi keeps triggers in the low 16 bits, and the amplifier's state above them. */
  mask?: number;
}

/** An event wherever a BioSemi status channel changes to a trigger other than 0. */
export async function eventsFromStatus(
  edf: Edf,
  { signal = /^status$/i, mask = 0xffff }: StatusOptions = {},
): Promise<Event[]> {
  const { segments, duration } = await edf.timeline();
  const events: Event[] = [];
  let previous: number | undefined;
  for (const { onset, duration: length } of stretchesBetween(segments, 0, duration)) {
    const [trace] = await edf.readDigital({ signals: signal, from: onset, to: onset + length });
    for (const [i, sample] of trace.samples.entries()) {
      const id = sample & mask;
      if (id !== 0 && id !== (previous ?? id)) events.push({ onset: onset + i / trace.signal.rateHz, id });
      previous = id;
    }
  }
  return events;
}
