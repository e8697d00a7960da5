import { type BandSignal, type Passband, powerAround, ticksOf } from "../eeg/bands.ts";

export const TICKS_PER_SECOND = 4;

/** The spindles' frequencies lie between the two, since a spindle is no arousal. */
export const FAST_BANDS: Record<"alpha" | "beta", Passband> = {
  alpha: { fromHz: 7.5, toHz: 11, slopeHz: 1 },
  beta: { fromHz: 17, toHz: 30, slopeHz: 1 },
};

/** A channel's power in each of those bands at each tick, in µV². NaN in gaps. */
export type FastActivity = Record<"alpha" | "beta", Float32Array>;

export function noActivity(seconds: number): FastActivity {
  const unknown = new Float32Array(Math.ceil(seconds * TICKS_PER_SECOND)).fill(Number.NaN);
  return { alpha: unknown, beta: unknown.slice() };
}

/** Adds one gap-free part to a channel's activity. */
export function traceActivity(bands: Record<keyof FastActivity, BandSignal>, activity: FastActivity): void {
  const [first, end] = ticksOf(bands.alpha, TICKS_PER_SECOND);
  for (let tick = first; tick < end; tick++) {
    activity.alpha[tick] = powerAround(bands.alpha, tick / TICKS_PER_SECOND, 1 / TICKS_PER_SECOND);
    activity.beta[tick] = powerAround(bands.beta, tick / TICKS_PER_SECOND, 1 / TICKS_PER_SECOND);
  }
}
