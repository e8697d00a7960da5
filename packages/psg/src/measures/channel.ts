import { type Digital, type Signal, scaleOf } from "@sleepgate/edf-core";
import type { ChannelKind, ChannelRole } from "@sleepgate/schemas";
import { runsWhere } from "./statistics.ts";

/** One signal's stored integers. */
export interface Recorded {
  signal: Signal;
  /** The gap-free parts of the analysed span, in order. */
  parts: { onset: number; samples: Digital }[];
}

export interface ChannelData extends Recorded {
  kind: ChannelKind;
  /** By default, its kind. */
  role?: ChannelRole;
  /** For an unreferenced EEG electrode: the mastoid to take from it, at the same rate, and the derivation's name. */
  reference?: Recorded & { derivation: string };
}

/** A channel of a kind that is measured, but too slow, in the wrong unit or with implausible values. */
export interface Unusable {
  kind: "unusable";
  label: string;
  /** Completes "It was not measured: …". */
  reason: string;
  /** For a fault that has a warning of its own. */
  code?: "coarse-steps" | "implausible-scale";
}

export function endOf({ signal, parts }: ChannelData): number {
  const last = parts.at(-1);
  return last ? last.onset + last.samples.length / signal.rateHz : 0;
}

/** One physical value for each second of the recording's clock, NaN in gaps. A slower signal's values are held. */
export function perSecond(channel: ChannelData): Float32Array {
  const { rateHz, calibration } = channel.signal;
  const { gain, offset } = scaleOf(calibration);
  const values = new Float32Array(Math.round(endOf(channel))).fill(Number.NaN);
  for (const { onset, samples } of channel.parts) {
    for (let second = Math.round(onset); second < values.length; second++) {
      // One sample, not a mean, which would blend a dropout's zeros into a plausible value.
      const at = Math.floor((second + 0.5 - onset) * rateHz);
      if (at >= samples.length) break;
      values[second] = samples[at] * gain + offset;
    }
  }
  return values;
}

/** An oximeter that finds the finger for less time than this has not yet settled. */
const SHORTEST_READING_SECONDS = 10;

/** Blanks the few seconds of readings between two dropouts, which could otherwise give a night its lowest value. */
export function dropIslands(values: Float32Array): void {
  for (const [start, end] of runsWhere(values.length, (second) => !Number.isNaN(values[second]))) {
    if (end - start < SHORTEST_READING_SECONDS) values.fill(Number.NaN, start, end);
  }
}
