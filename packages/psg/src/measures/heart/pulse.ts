import { type ChannelData, dropIslands, perSecond } from "../channel.ts";
import { mean } from "../statistics.ts";

export interface Pulse {
  kind: "pulse";
  label: string;
  /** Beats a minute for each second. NaN in gaps and dropouts. */
  values: Float32Array;
  validSeconds: number;
}

const PLAUSIBLE_RATE = { least: 25, most: 250 };
/** "Pulse" is also a name for the oximeter's waveform, which jumps by more than this from one second to the next. */
const LARGEST_MEAN_STEP = 10;

/** Null for a channel that holds no pulse rate. */
export function readPulse(channel: ChannelData): Pulse | null {
  const raw = perSecond(channel);
  const values = raw.map((rate) => (rate >= PLAUSIBLE_RATE.least && rate <= PLAUSIBLE_RATE.most ? rate : Number.NaN));
  dropIslands(values);
  const steps = values.map((rate, second) => Math.abs(rate - values[second - 1])).filter(Number.isFinite);
  if (!(mean(steps) <= LARGEST_MEAN_STEP)) return null;
  return { kind: "pulse", label: channel.signal.label, values, validSeconds: values.filter(Number.isFinite).length };
}
