import { InputError } from "../errors.ts";
import type { SampleBytes } from "../format.ts";
import { ANONYMOUS } from "../identity.ts";
import { digitalRange } from "../samples.ts";
import { type Selector, selectSignals } from "../select.ts";
import { shiftStart } from "../start.ts";
import { sampleAt, stretchesBetween } from "../timeline.ts";
import { createSignal, type Draft, type DraftSignal, physicalValues, segmentsOf } from "./draft.ts";
import { possibleDurations } from "./record-duration.ts";

/** A draft with only the selected signals. */
export function keepSignals(draft: Draft, selectors: Selector | Selector[]): Draft {
  return { ...draft, signals: selectSignals(draft.signals, selectors) };
}

/** A draft without the selected signals. */
export function dropSignals(draft: Draft, selectors: Selector | Selector[]): Draft {
  const dropped = selectSignals(draft.signals, selectors);
  return { ...draft, signals: draft.signals.filter((signal) => !dropped.includes(signal)) };
}

/** A draft with more signals. They must last as long as those that it has. */
export function addSignals(draft: Draft, ...signals: DraftSignal[]): Draft {
  const segments = draft.signals.length > 0 ? draft.segments : undefined;
  return { ...draft, segments, signals: [...draft.signals, ...signals] };
}

/** Replaces each chosen signal, or every one, by what `change` makes of it. */
export async function replaceSignals(
  draft: Draft,
  selectors: Selector | Selector[] | undefined,
  change: (signal: DraftSignal) => DraftSignal | Promise<DraftSignal>,
): Promise<Draft> {
  const chosen = selectSignals(draft.signals, selectors);
  const signals: DraftSignal[] = [];
  for (const signal of draft.signals) signals.push(chosen.includes(signal) ? await change(signal) : signal);
  return { ...draft, signals };
}

/** What `anonymize` removes besides the header's details. */
export interface AnonymizeOptions {
  /** Annotation texts to replace by "X": all of them, or those for which this is true. */
  annotations?: boolean | ((text: string) => boolean);
}

/**
 * Removes the patient, the recording's details and the date. The time of day stays.
 *
 * @example
 * await writeFile("anonymous.edf", writeEdf(anonymize(await draftOf(edf))));
 */
export function anonymize(draft: Draft, { annotations = false }: AnonymizeOptions = {}): Draft {
  const isHidden = typeof annotations === "function" ? annotations : (): boolean => annotations;
  return {
    ...draft,
    ...ANONYMOUS,
    start: { ...draft.start, date: null },
    annotations: draft.annotations.map((note) => (isHidden(note.text) ? { ...note, text: "X" } : note)),
  };
}

/**
 * The part between two times, widened if need be to where every signal has a sample. Annotations are cut with it.
 *
 * @example
 * const secondHour = slice(draft, 3600, 7200);
 */
export function slice(draft: Draft, from: number, to: number): Draft {
  const segments = segmentsOf(draft);
  const rates = draft.signals.map(({ rateHz }) => rateHz);
  const [grain = 1] =
    rates.length > 0
      ? possibleDurations(
          rates,
          segments.map(({ duration }) => duration),
        )
      : [];
  function snap(time: number, round: (grains: number) => number): number {
    const onset = segments.findLast((segment) => segment.onset <= time)?.onset ?? time;
    return Number.isFinite(time) ? onset + grain * round(Number(((time - onset) / grain).toFixed(6))) : time;
  }
  const stretches = stretchesBetween(segments, snap(from, Math.floor), snap(to, Math.ceil));
  if (!(from < to) || (rates.length > 0 && stretches.length === 0)) {
    throw new InputError("bad-range", `The recording holds nothing between ${from} s and ${to} s. Choose other times.`);
  }
  const { onset: zero = from, storedOnset = 0 } = stretches[0] ?? {};
  const seconds = stretches.reduce((sum, { duration }) => sum + duration, 0);
  const last = stretches.at(-1);
  const end = last ? Math.max(to, last.onset + last.duration) : to;
  return {
    ...draft,
    start: shiftStart(draft.start, zero),
    segments: stretches.map(({ onset, duration }) => ({ onset: onset - zero, duration })),
    signals: draft.signals.map((signal) => {
      const skipped = sampleAt(storedOnset, signal.rateHz);
      const sampleCount = Math.round(seconds * signal.rateHz);
      return { ...signal, sampleCount, digital: (start, stop) => signal.digital(skipped + start, skipped + stop) };
    }),
    annotations: draft.annotations.flatMap(({ onset, duration, text }) => {
      const first = Math.max(onset, zero);
      const stop = Math.min(onset + (duration ?? 0), end);
      const isInside = first < stop || (onset >= zero && onset < end);
      return isInside ? [{ onset: first - zero, duration: duration === null ? null : stop - first, text }] : [];
    }),
  };
}

/** The onset of the first annotation with this text, at or after a time. */
export function annotationOnset({ annotations }: Draft, text: string, after = Number.NEGATIVE_INFINITY): number {
  const wanted = text.toLowerCase();
  const found = annotations.find((note) => note.onset >= after && note.text.toLowerCase().split("@@")[0] === wanted);
  if (found) return found.onset;
  throw new InputError(
    "no-such-annotation",
    `There is no annotation "${text}" to cut at. Check its spelling and order.`,
  );
}

/** From one annotation to the next of another, as from "Lights off" to "Lights on". */
export function sliceBetween(draft: Draft, fromText: string, toText: string): Draft {
  const from = annotationOnset(draft, fromText);
  return slice(draft, from, annotationOnset(draft, toText, from + 1e-6));
}

/** EDF to BDF changes no value. The other way, each signal's own range is spread over the 16 bits. */
export function convert(draft: Draft, to: "EDF" | "BDF"): Promise<Draft> {
  const sampleBytes: SampleBytes = to === "BDF" ? 3 : 2;
  const widest = digitalRange(sampleBytes);
  return replaceSignals({ ...draft, sampleBytes }, undefined, async (signal) => {
    const { digitalMin, digitalMax } = signal.calibration;
    if (digitalMin >= widest.digitalMin && digitalMax <= widest.digitalMax) return signal;
    if (!/^status$/i.test(signal.label)) return createSignal({ ...signal, samples: await physicalValues(signal) });
    // Triggers are bit patterns, which scaling would destroy.
    const calibration = { ...widest, physicalMin: widest.digitalMin, physicalMax: widest.digitalMax };
    return { ...signal, calibration, digital: async (start, end) => new Int16Array(await signal.digital(start, end)) };
  });
}
