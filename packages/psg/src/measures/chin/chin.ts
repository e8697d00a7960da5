import { TICKS_PER_SECOND } from "../arousals/activity.ts";
import type { ChannelData, Unusable } from "../channel.ts";
import { readEmg, SILENT_MICROVOLTS } from "../emg.ts";
import { best, everyNth } from "../statistics.ts";

/** Those of the EEG, beside which the chin is read. */
export const CHIN_TICKS_PER_SECOND = TICKS_PER_SECOND;
/** The atonia index turns on single microvolts. */
const COARSE_MICROVOLTS = 4;

/** What is kept of one chin channel. */
export interface Chin {
  kind: "chin";
  label: string;
  rateHz: number;
  /** False where only custom says that it is the chin's. */
  isNamed: boolean;
  /** The mean rectified EMG of each tick, in µV. NaN in gaps, and where the electrode gives nothing. */
  levels: Float32Array;
}

function meanRectified(samples: Float64Array, start: number, end: number): number {
  let total = 0;
  for (let i = start; i < end; i++) total += Math.abs(samples[i]);
  return total / (end - start);
}

export function readChin(channel: ChannelData, isNamed: boolean): Chin | Unusable {
  const tracing = {
    ticksPerSecond: CHIN_TICKS_PER_SECOND,
    levelOf: meanRectified,
    coarseMicrovolts: COARSE_MICROVOLTS,
  };
  const traced = readEmg(channel, tracing);
  if (!(traced instanceof Float32Array)) return traced;
  const { label, rateHz } = channel.signal;
  const levels = traced.map((level) => (level > SILENT_MICROVOLTS ? level : Number.NaN));
  return { kind: "chin", label, rateHz, isNamed, levels };
}

/** The one with a signal for longest, among those that are named as the chin's if there are any. */
export function chooseChin(chins: Chin[]): Chin | undefined {
  const named = chins.filter(({ isNamed }) => isNamed);
  return best(
    named.length > 0 ? named : chins,
    ({ levels }) => everyNth(levels, CHIN_TICKS_PER_SECOND).filter(Number.isFinite).length,
  );
}
