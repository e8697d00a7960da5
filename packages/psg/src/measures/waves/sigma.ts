import { type BandSignal, gainOf, type Passband, powerAround, sampleNear, ticksOf } from "../eeg/bands.ts";

export const SIGMA_TICKS_PER_SECOND = 10;

/** Spindles are found in the first band. Its gentle edges would bend their size and frequency, which the second gives. */
export const SIGMA_BANDS: Record<"sigma" | "flat" | "broad", Passband> = {
  sigma: { fromHz: 11, toHz: 16, slopeHz: 3 },
  flat: { fromHz: 10, toHz: 17, slopeHz: 1 },
  broad: { fromHz: 4.5, toHz: 30, slopeHz: 1 },
};

const RMS_SECONDS = 0.3;
/** Of the broad band's RMS. Noise raises the sigma band too, but not above the rest. */
const LEAST_SIGMA_SHARE = 0.6;
/** The band keeps only half of a spindle of 11 or 16 Hz, so the share is lowered with its gain, down to this. */
const LEAST_GAIN = 0.7;
/** A burst of muscle can reach that share for a moment, but over this long it has more beta than sigma. */
const MUSCLE_SECONDS = 1;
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

type Bands = Record<keyof typeof SIGMA_BANDS | "slow" | "beta", BandSignal>;

export function noSigma(seconds: number): Sigma {
  return { rms: new Float32Array(Math.ceil(seconds * SIGMA_TICKS_PER_SECOND)).fill(Number.NaN), crests: [] };
}

function crestAt(tick: number, { flat, slow }: Bands): Crest {
  const { real, imaginary, rateHz } = flat;
  const seconds = tick / SIGMA_TICKS_PER_SECOND;
  const last = sampleNear(flat, seconds + CREST_REACH_SECONDS);
  let topPower = 0;
  let top = last;
  let along = 0;
  let across = 0;
  for (let i = sampleNear(flat, seconds - CREST_REACH_SECONDS); i < last; i++) {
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
  return {
    tick,
    amplitudeMicrovolts: 2 * Math.sqrt(topPower),
    frequencyHz: turns * rateHz,
    slowPhase: Math.atan2(slow.imaginary[top], slow.real[top]),
  };
}

/** The crest at a peak of the RMS, if it stands out from the rest of the EEG. */
function clearCrestAt(tick: number, rms: number, bands: Bands): Crest | null {
  const { sigma, broad, beta } = bands;
  const seconds = tick / SIGMA_TICKS_PER_SECOND;
  const share = rms / Math.sqrt(powerAround(broad, seconds, RMS_SECONDS));
  if (!(share > LEAST_SIGMA_SHARE * LEAST_GAIN)) return null;
  if (powerAround(sigma, seconds, MUSCLE_SECONDS) <= powerAround(beta, seconds, MUSCLE_SECONDS)) return null;
  const crest = crestAt(tick, bands);
  return share > LEAST_SIGMA_SHARE * gainOf(SIGMA_BANDS.sigma, crest.frequencyHz) ? crest : null;
}

/** Adds one gap-free part to a channel's `Sigma`. */
export function traceSigma(bands: Bands, { rms, crests }: Sigma): void {
  const [first, end] = ticksOf(bands.sigma, SIGMA_TICKS_PER_SECOND);
  for (let tick = first; tick < end; tick++) {
    rms[tick] = Math.sqrt(powerAround(bands.sigma, tick / SIGMA_TICKS_PER_SECOND, RMS_SECONDS));
  }
  for (let tick = first + 1; tick < end - 1; tick++) {
    const isPeak = rms[tick] > rms[tick - 1] && rms[tick] >= rms[tick + 1];
    const crest = isPeak && clearCrestAt(tick, rms[tick], bands);
    if (crest) crests.push(crest);
  }
}
