import { butterworth, filterZeroPhase } from "@sleepgate/edf-core";
import type { ChannelRole } from "@sleepgate/schemas";
import { type ChannelData, endOf } from "../channel.ts";
import { decimator } from "../decimate.ts";
import { pacesOf } from "./rhythm.ts";

/** Breathing is followed in ticks of a quarter of a second, on the recording's clock. */
export const TICKS_PER_SECOND = 4;
/** Long enough to hold the peak and the trough of a slow breath. */
export const BREATH_TICKS = 4 * TICKS_PER_SECOND;

const SLOWEST_RATE_HZ = 1;
const WORKING_RATE_HZ = 8;
/** Above this lie snoring, the heartbeat's ripple and the test pulses of CPAP devices. */
const FASTEST_BREATH_HZ = 1;

export interface Excursion {
  kind: "airflow" | "effort";
  label: string;
  role: ChannelRole;
  /** Peak to trough within the `BREATH_TICKS` that start at each tick, in the file's own steps. NaN at gaps. */
  sizes: Float32Array;
  /** 1 for each second in which a quarter or more of the power is faster than breathing. */
  noisy: Uint8Array;
  /** For each block of 30 s, about the ticks that a breath takes. 0 where the signal does not rise and fall so. */
  paces: Uint8Array;
}

const NOISE_BLOCK_SECONDS = 10;

function markNoise(raw: Float64Array, slow: Float64Array, rateHz: number, onset: number, noisy: Uint8Array): void {
  const block = Math.round(NOISE_BLOCK_SECONDS * rateHz);
  for (let start = 0; start < raw.length; start += block) {
    const end = Math.min(raw.length, start + block);
    let total = 0;
    let squares = 0;
    let fast = 0;
    for (let i = start; i < end; i++) {
      total += slow[i] - slow[start];
      squares += (slow[i] - slow[start]) ** 2;
      fast += (raw[i] - slow[i]) ** 2;
    }
    const isNoise = 3 * fast > squares - total ** 2 / (end - start);
    if (isNoise) noisy.fill(1, Math.round(onset + start / rateHz), Math.round(onset + end / rateHz));
  }
}

/** The size of the breaths in an airflow or effort signal, whatever its unit and polarity. */
export function readExcursion(channel: ChannelData, kind: Excursion["kind"]): Excursion | null {
  if (channel.signal.rateHz < SLOWEST_RATE_HZ) return null;
  const { factor, rateHz, read } = decimator(channel.signal.rateHz, WORKING_RATE_HZ);
  const canFilter = rateHz > 2.5 * FASTEST_BREATH_HZ;
  const filter = canFilter ? butterworth({ kind: "lowpass", order: 4, cutoffHz: FASTEST_BREATH_HZ, rateHz }) : [];
  const sizes = new Float32Array(Math.ceil(endOf(channel) * TICKS_PER_SECOND)).fill(Number.NaN);
  const wave = sizes.slice();
  const noisy = new Uint8Array(Math.ceil(endOf(channel)));
  const width = Math.round((BREATH_TICKS / TICKS_PER_SECOND) * rateHz);
  for (const { onset, samples } of channel.parts) {
    const raw = read(samples, 0, new Float64Array(Math.floor(samples.length / factor)));
    const slow = filterZeroPhase(raw, filter);
    markNoise(raw, slow, rateHz, onset, noisy);
    for (let tick = Math.ceil(onset * TICKS_PER_SECOND); ; tick++) {
      const start = Math.round((tick / TICKS_PER_SECOND - onset) * rateHz);
      if (start + width >= slow.length) break;
      let low = slow[start];
      let high = low;
      for (let i = start + 1; i <= start + width; i++) {
        if (slow[i] < low) low = slow[i];
        if (slow[i] > high) high = slow[i];
      }
      sizes[tick] = high - low;
      wave[tick] = slow[start];
    }
  }
  const paces = pacesOf(wave, TICKS_PER_SECOND);
  return { kind, label: channel.signal.label, role: channel.role ?? kind, sizes, noisy, paces };
}
