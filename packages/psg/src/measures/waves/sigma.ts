import { type BandSignal, gainOf, type Passband, sampleNear, tracePower } from "../eeg/bands.ts";

export const SIGMA_TICKS_PER_SECOND = 10;

export const SIGMA_BANDS: Record<"sigma" | "broad", Passband> = {
  sigma: { fromHz: 11, toHz: 16, slopeHz: 3 },
  broad: { fromHz: 4.5, toHz: 30, slopeHz: 1 },
};

const RMS_SECONDS = 0.3;
/** Of the broad band's RMS. Muscle and other noise raise the sigma band too, but not above the rest. */
const LEAST_SIGMA_SHARE = 0.6;
/** A crest is described by this much time to either side: the length of the shortest spindle in all. */
const CREST_REACH_SECONDS = 0.25;

/** A moment at which sigma activity peaks and stands out from the rest. Each spindle has at least one. */
export interface Crest {
  tick: number;
  /** Peak to peak. */
  amplitudeMicrovolts: number;
  frequencyHz: number;
  /** Of the slow waves' band, in radians: 0 is its positive peak. */
  slowPhase: number;
}

/** A channel's activity at the spindles' frequencies. How much of it makes a spindle depends on the stages. */
export interface Sigma {
  /** In µV at each tick. NaN in gaps. */
  rms: Float32Array;
  crests: Crest[];
}

type Bands = Record<"sigma" | "broad" | "slow", BandSignal>;

export function noSigma(seconds: number): Sigma {
  return { rms: new Float32Array(Math.ceil(seconds * SIGMA_TICKS_PER_SECOND)).fill(Number.NaN), crests: [] };
}

function crestAt(tick: number, { sigma, slow }: Bands): Crest {
  const { real, imaginary, rateHz } = sigma;
  const seconds = tick / SIGMA_TICKS_PER_SECOND;
  const last = sampleNear(sigma, seconds + CREST_REACH_SECONDS);
  let topPower = 0;
  let top = last;
  let along = 0;
  let across = 0;
  for (let i = sampleNear(sigma, seconds - CREST_REACH_SECONDS); i < last; i++) {
    const power = real[i] ** 2 + imaginary[i] ** 2;
    if (power > topPower) {
      topPower = power;
      top = i;
    }
    along += real[i + 1] * real[i] + imaginary[i + 1] * imaginary[i];
    across += imaginary[i + 1] * real[i] - real[i + 1] * imaginary[i];
  }
  // The phase turns by less than a whole turn from one sample to the next.
  const turns = (Math.atan2(across, along) / (2 * Math.PI) + 1) % 1;
  const frequencyHz = turns * rateHz;
  return {
    tick,
    // The band's gentle edges weaken the slowest and the fastest spindles.
    amplitudeMicrovolts: (2 * Math.sqrt(topPower)) / Math.max(0.5, gainOf(SIGMA_BANDS.sigma, frequencyHz)),
    frequencyHz,
    slowPhase: Math.atan2(slow.imaginary[top], slow.real[top]),
  };
}

/** Adds one gap-free part to a channel's `Sigma`. */
export function traceSigma(bands: Bands, { rms, crests }: Sigma): void {
  const { onset, rateHz, real } = bands.sigma;
  const first = Math.ceil(onset * SIGMA_TICKS_PER_SECOND);
  const end = Math.min(rms.length, Math.ceil((onset + real.length / rateHz) * SIGMA_TICKS_PER_SECOND));
  const broadPowers = new Float32Array(end);
  tracePower(bands.broad, SIGMA_TICKS_PER_SECOND, RMS_SECONDS, broadPowers);
  tracePower(bands.sigma, SIGMA_TICKS_PER_SECOND, RMS_SECONDS, rms);
  for (let tick = first; tick < end; tick++) rms[tick] = Math.sqrt(rms[tick]);
  for (let tick = first + 1; tick < end - 1; tick++) {
    const isPeak = rms[tick] > rms[tick - 1] && rms[tick] >= rms[tick + 1];
    if (isPeak && rms[tick] > LEAST_SIGMA_SHARE * Math.sqrt(broadPowers[tick])) crests.push(crestAt(tick, bands));
  }
}
