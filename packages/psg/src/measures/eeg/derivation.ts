import type { ChannelData } from "../channel.ts";
import { decimator } from "../decimate.ts";
import { microvoltsPerStep } from "../voltage.ts";

const WORKING_RATE_HZ = 100;

/** An EEG channel less its reference, if it has one, at under 200 Hz and in the channel's own steps. */
export interface Derivation {
  rateHz: number;
  /** How many of the file's samples make one of these. */
  factor: number;
  /** What a step is worth at a frequency, given that lowering the rate weakens the faster ones. */
  microvoltsAt(frequencyHz: number): number;
  /** Fills `output` from one of the channel's parts, beginning at the file's sample `start` within it. */
  read(part: number, start: number, output: Float64Array): Float64Array;
}

export function derive(channel: ChannelData): Derivation {
  const { signal, parts, reference } = channel;
  const { rateHz, factor, read, gainAt } = decimator(signal.rateHz, WORKING_RATE_HZ);
  const microvolts = microvoltsPerStep(channel);
  let spare = new Float64Array();
  return {
    rateHz,
    factor,
    microvoltsAt: (frequencyHz) => microvolts / gainAt(frequencyHz),
    read(part, start, output) {
      read(parts[part].samples, start, output);
      if (!reference) return output;
      if (spare.length !== output.length) spare = new Float64Array(output.length);
      read(reference.parts[part].samples, start, spare);
      const scale = microvoltsPerStep(reference) / microvolts;
      for (let i = 0; i < output.length; i++) output[i] -= scale * spare[i];
      return output;
    },
  };
}
