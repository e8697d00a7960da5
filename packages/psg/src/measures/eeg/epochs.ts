import { scaleOf, unitFactor } from "@sleepgate/edf-core";
import { BANDS, type Band, EPOCH_SECONDS } from "@sleepgate/schemas";
import type { ChannelData, Recorded } from "../channel.ts";
import { decimator } from "../decimate.ts";
import { median, sum } from "../statistics.ts";
import { planWelch, powerBetween } from "./welch.ts";

export const BANDS_HZ: Record<Band, [from: number, to: number]> = {
  delta: [0.5, 4],
  theta: [4, 8],
  alpha: [8, 12],
  sigma: [12, 16],
  beta: [16, 30],
};
export const SPECTROGRAM_HZ = { from: 0.5, to: 25, step: 0.5 };

const SLOWEST_RATE_HZ = 10;
const WORKING_RATE_HZ = 100;
/** No brain wave swings this far. */
const ARTEFACT_MICROVOLTS = 1000;
/** Scalp EEG has an RMS of some 3 to 200 µV. A unit that is wrong by a thousand puts it beyond these. */
const PLAUSIBLE_MICROVOLTS = { least: 0.5, most: 1500 };

export interface EpochSpectrum {
  onset: number;
  isArtefact: boolean;
  /** µV² in each of BANDS. NaN above the channel's reach. */
  bands: number[];
  /** µV²/Hz in each of the spectrogram's bins. */
  bins: Float32Array;
}

export interface EegSpectra {
  kind: "eeg";
  index: number;
  label: string;
  /** True when it is an electrode less its mastoid, and not a channel as the file holds it. */
  isDerived: boolean;
  epochs: EpochSpectrum[];
}

function rangeOf(samples: Float64Array): number {
  let low = samples[0];
  let high = low;
  // A swing that matters lasts for many samples.
  for (let i = 3; i < samples.length; i += 3) {
    if (samples[i] < low) low = samples[i];
    if (samples[i] > high) high = samples[i];
  }
  return high - low;
}

function subtract(samples: Float64Array, reference: Float64Array, scale: number): void {
  for (let i = 0; i < samples.length; i++) samples[i] -= scale * reference[i];
}

/** NaN when the unit is not a voltage. */
function microvoltsPerStep({ signal }: Recorded): number {
  return scaleOf(signal.calibration).gain * (unitFactor(signal.unit, "uV") ?? Number.NaN);
}

/** The spectrum of each whole 30 s epoch. Null when the unit is not a voltage, since µV² would then be made up. */
export function readSpectra(channel: ChannelData): EegSpectra | null {
  const { signal, parts, reference } = channel;
  const microvolts = microvoltsPerStep(channel);
  if (Number.isNaN(microvolts) || signal.rateHz < SLOWEST_RATE_HZ) return null;
  const { rateHz, read, gainAt } = decimator(signal.rateHz, WORKING_RATE_HZ);
  const buffer = new Float64Array(Math.floor(EPOCH_SECONDS * rateHz + 1e-6));
  const referenceBuffer = buffer.slice();
  const referenceScale = reference ? microvoltsPerStep(reference) / microvolts : 0;
  const { stepHz, densityOf } = planWelch(buffer.length, rateHz);
  const scales = densityOf(buffer).map((_, bin) => (microvolts / gainAt(bin * stepHz)) ** 2);
  const { from, to, step } = SPECTROGRAM_HZ;
  const binCount = Math.floor((Math.min(to, rateHz / 2 - stepHz) - from) / step);

  function spectrumOf(samples: Float64Array, onset: number): EpochSpectrum {
    const density = densityOf(samples);
    for (let bin = 0; bin < density.length; bin++) density[bin] *= scales[bin];
    const bins = new Float32Array(binCount);
    for (let i = 0; i < binCount; i++)
      bins[i] = powerBetween(density, stepHz, from + i * step, from + (i + 1) * step) / step;
    const bands = BANDS.map((band) => powerBetween(density, stepHz, ...BANDS_HZ[band]));
    return { onset, isArtefact: rangeOf(samples) * Math.abs(microvolts) > ARTEFACT_MICROVOLTS, bands, bins };
  }

  const epochs: EpochSpectrum[] = [];
  for (const [i, part] of parts.entries()) {
    const end = part.onset + (part.samples.length + 0.5) / signal.rateHz;
    const first = Math.ceil(Math.max(0, part.onset - 1 / signal.rateHz) / EPOCH_SECONDS) * EPOCH_SECONDS;
    for (let onset = first; onset + EPOCH_SECONDS <= end; onset += EPOCH_SECONDS) {
      const start = Math.max(0, Math.round((onset - part.onset) * signal.rateHz));
      if (rangeOf(read(part.samples, start, buffer)) < 1e-3) continue;
      if (reference) subtract(buffer, read(reference.parts[i].samples, start, referenceBuffer), referenceScale);
      epochs.push(spectrumOf(buffer, onset));
    }
  }
  return {
    kind: "eeg",
    index: signal.index,
    label: reference?.derivation ?? signal.label,
    isDerived: !!reference,
    epochs,
  };
}

/** The typical RMS in µV of a channel that cannot be EEG at the scale that its header states. Otherwise null. */
export function implausibleMicrovolts({ epochs }: EegSpectra): number | null {
  const rms = Math.sqrt(median(epochs.map(({ bands }) => sum(bands.filter(Number.isFinite)))));
  return rms < PLAUSIBLE_MICROVOLTS.least || rms > PLAUSIBLE_MICROVOLTS.most ? rms : null;
}
