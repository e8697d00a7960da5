import { butterworth, filterZeroPhase } from "@sleepgate/edf-core";
import type { ChannelRole, Rules } from "@sleepgate/schemas";
import { type ChannelData, endOf } from "../channel.ts";
import { decimator } from "../decimate.ts";
import { everyNth, median } from "../statistics.ts";
import { pacesOf } from "./rhythm.ts";

/** Breathing is followed in ticks of a quarter of a second, on the recording's clock. */
export const TICKS_PER_SECOND = 4;
/** An adult's window is long enough to hold the peak and the trough of a slow breath. */
const WINDOW_TICKS = { adult: 4 * TICKS_PER_SECOND, shortest: TICKS_PER_SECOND };

const SLOWEST_RATE_HZ = 1;
const WORKING_RATE_HZ = 8;
/** Above this lie snoring, the heartbeat's ripple and the test pulses of CPAP devices. */
const FASTEST_BREATH_HZ: Record<Rules, number> = { adult: 1, child: 1.2 };

export interface Excursion {
  kind: "airflow" | "effort";
  label: string;
  role: ChannelRole;
  /** The length of the window in which a breath is measured. */
  breathTicks: number;
  /** Peak to trough within the window that starts at each tick, in the file's own steps. NaN at gaps. */
  sizes: Float32Array;
  /** 1 for each second in which a quarter or more of the power is faster than breathing. */
  noisy: Uint8Array;
  /** For each block of 30 s, the ticks that a breath takes. 0 where the signal does not rise and fall so. */
  paces: Uint8Array;
}

export const sizesPerSecond = ({ sizes }: Excursion): Float32Array => everyNth(sizes, TICKS_PER_SECOND);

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

/** A gap-free part of a signal, without what is faster than breathing. */
interface Smoothed {
  onset: number;
  values: Float64Array;
}

/** One value for each tick that is followed by `width` more samples, from those samples. NaN for the other ticks. */
function perTick(
  { parts, rateHz, ticks }: { parts: Smoothed[]; rateHz: number; ticks: number },
  width: number,
  summarise: (values: Float64Array, first: number, last: number) => number,
): Float32Array {
  const summaries = new Float32Array(ticks).fill(Number.NaN);
  for (const { onset, values } of parts) {
    for (let tick = Math.ceil(onset * TICKS_PER_SECOND); tick < ticks; tick++) {
      const first = Math.round((tick / TICKS_PER_SECOND - onset) * rateHz);
      if (first + width >= values.length) break;
      summaries[tick] = summarise(values, first, first + width);
    }
  }
  return summaries;
}

function peakToTrough(values: Float64Array, first: number, last: number): number {
  let low = values[first];
  let high = low;
  for (let i = first + 1; i <= last; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return high - low;
}

/** Two of a child's breaths can be shorter than an adult's window, so a child's window is one of its own breaths. */
function breathTicksOf(paces: Uint8Array, rules: Rules): number {
  const usual = median(paces.filter((pace) => pace > 0));
  return rules === "child" && usual < WINDOW_TICKS.adult ? Math.max(WINDOW_TICKS.shortest, usual) : WINDOW_TICKS.adult;
}

/** The size of the breaths in an airflow or effort signal, whatever its unit and polarity. */
export function readExcursion(channel: ChannelData, kind: Excursion["kind"], rules: Rules): Excursion | null {
  if (channel.signal.rateHz < SLOWEST_RATE_HZ) return null;
  const { factor, rateHz, read } = decimator(channel.signal.rateHz, WORKING_RATE_HZ);
  const cutoffHz = FASTEST_BREATH_HZ[rules];
  const filter = rateHz > 2.5 * cutoffHz ? butterworth({ kind: "lowpass", order: 4, cutoffHz, rateHz }) : [];
  const noisy = new Uint8Array(Math.ceil(endOf(channel)));
  const parts = channel.parts.map(({ onset, samples }) => {
    const raw = read(samples, 0, new Float64Array(Math.floor(samples.length / factor)));
    const values = filterZeroPhase(raw, filter);
    markNoise(raw, values, rateHz, onset, noisy);
    return { onset, values };
  });
  const smoothed = { parts, rateHz, ticks: Math.ceil(endOf(channel) * TICKS_PER_SECOND) };
  const wave = perTick(smoothed, 0, (values, first) => values[first]);
  const paces = pacesOf(wave, TICKS_PER_SECOND);
  const breathTicks = breathTicksOf(paces, rules);
  const sizes = perTick(smoothed, Math.round((breathTicks / TICKS_PER_SECOND) * rateHz), peakToTrough);
  return { kind, label: channel.signal.label, role: channel.role ?? kind, breathTicks, sizes, noisy, paces };
}
