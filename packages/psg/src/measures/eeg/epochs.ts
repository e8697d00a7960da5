import type { Digital } from "@sleepgate/edf-core";
import { BANDS, type Band, EPOCH_SECONDS } from "@sleepgate/schemas";
import type { ChannelData } from "../channel.ts";
import { derive } from "./derivation.ts";
import { planWelch, powerBetween } from "./welch.ts";

export const BANDS_HZ: Record<Band, [from: number, to: number]> = {
  delta: [0.5, 4],
  theta: [4, 8],
  alpha: [8, 12],
  sigma: [12, 16],
  beta: [16, 30],
};
export const SPECTROGRAM_HZ = { from: 0.5, to: 25, step: 0.5 };

/** No brain wave swings this far. */
const ARTEFACT_MICROVOLTS = 1000;

export interface EpochSpectrum {
  onset: number;
  isArtefact: boolean;
  /** µV² in each of BANDS. NaN above the channel's reach. */
  bands: number[];
  /** µV²/Hz in each of the spectrogram's bins. */
  bins: Float32Array;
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

/** Whether an electrode holds one value throughout. Its reference may move all the same. */
function isFlat(samples: Digital): boolean {
  return samples.every((sample) => sample === samples[0]);
}

/** The spectrum of each whole 30 s epoch that is not flat. */
export function readEpochs(channel: ChannelData): EpochSpectrum[] {
  const { signal, parts } = channel;
  const { rateHz, read, microvoltsAt } = derive(channel);
  const buffer = new Float64Array(Math.floor(EPOCH_SECONDS * rateHz + 1e-6));
  const { stepHz, densityOf } = planWelch(buffer.length, rateHz);
  const scales = densityOf(buffer).map((_, bin) => microvoltsAt(bin * stepHz) ** 2);
  const { from, to, step } = SPECTROGRAM_HZ;
  const binCount = Math.floor((Math.min(to, rateHz / 2 - stepHz) - from) / step);

  function spectrumOf(samples: Float64Array, onset: number): EpochSpectrum {
    const density = densityOf(samples);
    for (let bin = 0; bin < density.length; bin++) density[bin] *= scales[bin];
    const bins = new Float32Array(binCount);
    for (let i = 0; i < binCount; i++)
      bins[i] = powerBetween(density, stepHz, from + i * step, from + (i + 1) * step) / step;
    const bands = BANDS.map((band) => powerBetween(density, stepHz, ...BANDS_HZ[band]));
    return { onset, isArtefact: rangeOf(samples) * Math.abs(microvoltsAt(0)) > ARTEFACT_MICROVOLTS, bands, bins };
  }

  const epochs: EpochSpectrum[] = [];
  for (const [i, part] of parts.entries()) {
    const end = part.onset + (part.samples.length + 0.5) / signal.rateHz;
    const first = Math.ceil(Math.max(0, part.onset - 1 / signal.rateHz) / EPOCH_SECONDS) * EPOCH_SECONDS;
    for (let onset = first; onset + EPOCH_SECONDS <= end; onset += EPOCH_SECONDS) {
      const start = Math.max(0, Math.round((onset - part.onset) * signal.rateHz));
      if (isFlat(part.samples.subarray(start, start + Math.floor(EPOCH_SECONDS * signal.rateHz)))) continue;
      epochs.push(spectrumOf(read(i, start, buffer), onset));
    }
  }
  return epochs;
}
