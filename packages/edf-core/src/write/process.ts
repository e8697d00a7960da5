import { type Biquad, butterworth, notch } from "../dsp/design.ts";
import { filterZeroPhase } from "../dsp/filter.ts";
import { resample } from "../dsp/resample.ts";
import { InputError } from "../errors.ts";
import { type Selector, selectSignals } from "../select.ts";
import { requireUnitFactor } from "../units.ts";
import { createSignal, type Draft, type DraftSignal, physicalValues, segmentsOf } from "./draft.ts";
import { replaceSignals } from "./edit.ts";

type Selectors = Selector | Selector[];

/** Each segment is processed alone, so that nothing leaks across a gap. */
async function bySegment(
  draft: Draft,
  signal: DraftSignal,
  change: Partial<DraftSignal>,
  process: (samples: Float64Array, seconds: number) => Float64Array,
): Promise<DraftSignal> {
  const values = await physicalValues(signal);
  const { rateHz = signal.rateHz } = change;
  const samples = new Float64Array(Math.round((values.length * rateHz) / signal.rateHz));
  let stored = 0;
  for (const { duration } of segmentsOf(draft)) {
    const part = values.subarray(Math.round(stored * signal.rateHz), Math.round((stored + duration) * signal.rateHz));
    samples.set(process(part, duration), Math.round(stored * rateHz));
    stored += duration;
  }
  return createSignal({ ...signal, ...change, samples, sampleBytes: draft.sampleBytes });
}

/** Which signals `filterSignals` changes, and the frequencies of its filters. */
export interface FilterOptions {
  signals?: Selectors;
  highPassHz?: number;
  lowPassHz?: number;
  notchHz?: number;
}

/**
 * Fourth-order Butterworth filters and a notch, without delay. They are noted in the prefiltering field.
 *
 * @example
 * const filtered = await filterSignals(draft, { signals: "C3-M2", highPassHz: 0.3, lowPassHz: 35 });
 */
export function filterSignals(
  draft: Draft,
  { signals, highPassHz, lowPassHz, notchHz }: FilterOptions,
): Promise<Draft> {
  return replaceSignals(draft, signals, (signal) => {
    const { rateHz } = signal;
    const pass = (kind: "highpass" | "lowpass", cutoffHz: number): Biquad[] =>
      butterworth({ kind, order: 4, cutoffHz, rateHz });
    const stages: [note: string, sections: Biquad[]][] = [];
    if (highPassHz !== undefined) stages.push([`HP:${highPassHz}Hz`, pass("highpass", highPassHz)]);
    if (lowPassHz !== undefined) stages.push([`LP:${lowPassHz}Hz`, pass("lowpass", lowPassHz)]);
    if (notchHz !== undefined) stages.push([`N:${notchHz}Hz`, notch({ frequencyHz: notchHz, rateHz })]);
    const prefiltering = [...stages.map(([note]) => note), signal.prefiltering].join(" ").trim().slice(0, 80);
    return bySegment(draft, signal, { prefiltering }, (samples) =>
      stages.reduce((filtered, [, sections]) => filterZeroPhase(filtered, sections), samples),
    );
  });
}

/**
 * A draft whose selected signals, by default all, have a new rate.
 *
 * @example
 * const smaller = await resampleSignals(draft, 128, ["C3-M2", "C4-M1"]);
 */
export function resampleSignals(draft: Draft, rateHz: number, signals?: Selectors): Promise<Draft> {
  const uneven = segmentsOf(draft).find(
    ({ duration }) => Math.abs(duration * rateHz - Math.round(duration * rateHz)) > 1e-5,
  );
  if (!(rateHz > 0 && rateHz <= 1e5) || uneven) {
    throw new InputError(
      "bad-rate",
      `${rateHz} Hz does not give this recording a whole number of samples. Choose another rate.`,
    );
  }
  return replaceSignals(draft, signals, (signal) =>
    signal.rateHz === rateHz
      ? signal
      : bySegment(draft, signal, { rateHz }, (samples, seconds) => resample(samples, Math.round(seconds * rateHz))),
  );
}

/**
 * Subtracts the mean of the references from each signal. With one reference, "C3" becomes "C3-M2".
 *
 * @example
 * const referenced = await rereference(draft, ["C3", "O1"], "M2");
 */
export async function rereference(draft: Draft, signals: Selectors, references: Selectors): Promise<Draft> {
  const chosen = selectSignals(draft.signals, references);
  const values = await Promise.all(chosen.map(physicalValues));
  return replaceSignals(draft, signals, async (signal) => {
    const samples = await physicalValues(signal);
    for (const [r, reference] of chosen.entries()) {
      if (reference.rateHz !== signal.rateHz) {
        throw new InputError(
          "bad-rate",
          `"${signal.label}" and "${reference.label}" differ in rate. Resample one first.`,
        );
      }
      const weight = requireUnitFactor(reference, signal.unit) / chosen.length;
      for (let i = 0; i < samples.length; i++) samples[i] -= weight * values[r][i];
    }
    const suffix = chosen.length === 1 ? chosen[0].label.replace(/^E[EOM]G /, "") : "avg";
    const label = `${signal.label}-${suffix}`.slice(0, 16);
    return createSignal({ ...signal, label, samples, sampleBytes: draft.sampleBytes });
  });
}
