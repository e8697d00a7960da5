import { type Digital, type Signal, scaleOf } from "@sleepgate/edf-core";
import type { ChannelKind, Quality } from "@sleepgate/schemas";

/** A fault is reported once it spoils this share of the channel. */
const CLIPPED_SHARE = 0.01;
const DROPOUT_SHARE = 0.05;
/** Mains is reported when it holds this share of the power in a quarter of the seconds probed. */
const MAINS_SHARE = 0.2;
const MAINS_PROBES = 120;
/** A waveform that holds one value for this long has lost its sensor. */
const STILL_SECONDS: Partial<Record<ChannelKind, number>> = { eeg: 2, eog: 2, ecg: 2, emg: 5, airflow: 30, effort: 30 };

/** Judges a channel by its stored integers. `parts` are its gap-free stretches. */
export function assessQuality(signal: Signal, kind: ChannelKind, parts: Digital[]): Quality {
  const total = parts.reduce((sum, { length }) => sum + length, 0) || 1;
  const first = parts.find(({ length }) => length > 0)?.[0];
  if (parts.every((samples) => isStill(samples, 0, samples.length, first))) {
    return { verdict: "flat", clippedShare: 0, dropoutShare: 1, mainsHz: null };
  }

  const stillSeconds = STILL_SECONDS[kind];
  const shareOf = (count: (samples: Digital) => number): number =>
    Number((parts.reduce((sum, samples) => sum + count(samples), 0) / total).toFixed(4));
  // A reading such as 100% or "supine" may rightly sit at the end of its range, and stay there.
  const clippedShare = stillSeconds ? shareOf((samples) => countClipped(samples, signal)) : 0;
  const dropoutShare = shareOf((samples) => {
    if (kind === "spo2" || kind === "pulse") return countMissing(samples, signal);
    return stillSeconds ? countStill(samples, Math.max(8, Math.round(stillSeconds * signal.rateHz))) : 0;
  });
  const mainsHz = stillSeconds ? findMains(parts, signal.rateHz) : null;

  const isClipped = clippedShare >= CLIPPED_SHARE;
  const dropsOut = dropoutShare >= DROPOUT_SHARE && !(isClipped && clippedShare >= dropoutShare);
  const faults = { clippedShare, dropoutShare, mainsHz };
  if (dropsOut) return { verdict: "dropouts", ...faults };
  if (isClipped) return { verdict: "clipped", ...faults };
  return { verdict: mainsHz ? "mains" : "good", ...faults };
}

function isStill(samples: Digital, start: number, end: number, value: number | undefined): boolean {
  for (let i = start; i < end; i++) if (samples[i] !== value) return false;
  return true;
}

function countStill(samples: Digital, window: number): number {
  let count = 0;
  for (let at = 0; at + window <= samples.length; at += window) {
    if (isStill(samples, at, at + window, samples[at])) count += window;
  }
  return count;
}

function countClipped(samples: Digital, { calibration }: Signal): number {
  if (!calibration) return 0;
  const low = Math.min(calibration.digitalMin, calibration.digitalMax);
  const high = Math.max(calibration.digitalMin, calibration.digitalMax);
  // A share needs no more than a sample of a long channel. The step is prime, so it cannot keep time with a rhythm.
  const step = samples.length > 1e6 ? 7 : 1;
  let count = 0;
  for (let i = 0; i < samples.length; i += step) if (samples[i] <= low || samples[i] >= high) count += step;
  return Math.min(count, samples.length);
}

/** Oximeters mark a lost finger with 0, -1 or a value past the range. */
function countMissing(samples: Digital, { calibration }: Signal): number {
  const { gain, offset } = scaleOf(calibration);
  const ceiling = Math.max(calibration?.physicalMin ?? 0, calibration?.physicalMax ?? Number.POSITIVE_INFINITY);
  const step = Math.abs(gain);
  let count = 0;
  for (const sample of samples) {
    const value = sample * gain + offset;
    if (value < step / 1.5 || value > ceiling + step / 2) count++;
  }
  return count;
}

function findMains(parts: Digital[], rateHz: number): 50 | 60 | null {
  const samples = parts.reduce((longest, part) => (part.length > longest.length ? part : longest));
  const window = Math.round(rateHz);
  const count = Math.min(MAINS_PROBES, Math.floor(samples.length / window));
  const step = Math.floor(samples.length / count);
  const found = ([50, 60] as const).find((hertz) => {
    if (rateHz <= 2 * hertz || count === 0) return false;
    const shares = Array.from({ length: count }, (_, i) =>
      powerShare(samples.subarray(i * step, i * step + window), hertz / rateHz),
    );
    return shares.filter((share) => share >= MAINS_SHARE).length >= count / 4;
  });
  return found ?? null;
}

/** Goertzel's recurrence: the share of the variance at one frequency, given in cycles per sample. */
function powerShare(samples: Digital, frequency: number): number {
  const { length } = samples;
  const coefficient = 2 * Math.cos(2 * Math.PI * frequency);
  let mean = 0;
  for (let i = 0; i < length; i++) mean += samples[i] / length;
  let last = 0;
  let before = 0;
  let energy = 0;
  for (let i = 0; i < length; i++) {
    const centred = samples[i] - mean;
    const next = centred + coefficient * last - before;
    before = last;
    last = next;
    energy += centred * centred;
  }
  return energy < 1 ? 0 : (2 * (last * last + before * before - coefficient * last * before)) / (length * energy);
}
