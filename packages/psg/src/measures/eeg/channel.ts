import { derivationOf, isMastoid } from "../../channels/electrodes.ts";
import { FAST_BANDS, type FastActivity, noActivity, traceActivity } from "../arousals/activity.ts";
import { type ChannelData, endOf, type Unusable } from "../channel.ts";
import { median, sum } from "../statistics.ts";
import { microvoltsPerStep, resolutionMicrovolts } from "../voltage.ts";
import { noSigma, SIGMA_BANDS, type Sigma, traceSigma } from "../waves/sigma.ts";
import { findSlowWaves, SLOW_BAND, type Swing } from "../waves/swings.ts";
import { splitIntoBands } from "./bands.ts";
import { type EpochSpectrum, readEpochs } from "./epochs.ts";

const SLOWEST_RATE_HZ = { spectra: 10, events: 50 };
/** Scalp EEG has an RMS of some 3 to 200 µV. A unit that is wrong by a thousand puts it beyond these. */
const PLAUSIBLE_MICROVOLTS = { least: 0.5, most: 1500 };
/** Rounding to steps of this size adds 1.5 µV² of beta at 100 Hz, where deep sleep has only a few. */
const COARSE_MICROVOLTS = 8;

/** What spindles, slow waves and arousals are picked from, once the stages are known. */
export interface EegDetail {
  sigma: Sigma;
  slowWaves: Swing[];
  activity: FastActivity;
}

/** What is kept of one EEG channel. */
export interface Eeg {
  kind: "eeg";
  index: number;
  label: string;
  /** True when it is an electrode less its mastoid, and not a channel as the file holds it. */
  isDerived: boolean;
  epochs: EpochSpectrum[];
  /** Null when it is sampled too slowly. */
  detail: EegDetail | null;
}

function readDetail(channel: ChannelData): EegDetail {
  const sigma = noSigma(endOf(channel));
  const activity = noActivity(endOf(channel));
  const slowWaves: Swing[] = [];
  // "M1-C4" is C4-M1 upside down, and a slow wave is known by its trough.
  const isInverted = isMastoid(derivationOf(channel.signal.label)?.site ?? "");
  for (const bands of splitIntoBands(channel, { slow: SLOW_BAND, ...SIGMA_BANDS, ...FAST_BANDS })) {
    const { slow } = bands;
    if (isInverted) for (const values of [slow.real, slow.imaginary]) values.set(values.map((value) => -value));
    for (const wave of findSlowWaves(slow)) slowWaves.push(wave);
    traceSigma(bands, sigma);
    traceActivity(bands, activity);
  }
  return { sigma, slowWaves, activity };
}

/** Why no figure in µV can be trusted, if that is so. */
function faultOf(channel: ChannelData, epochs: EpochSpectrum[]): Omit<Unusable, "kind" | "label"> | null {
  const rms = Math.sqrt(median(epochs.map(({ bands }) => sum(bands.filter(Number.isFinite)))));
  const step = Math.max(...[channel, channel.reference ?? channel].map(resolutionMicrovolts));
  const shown = (microvolts: number): number => Number(microvolts.toPrecision(2));
  if (step >= COARSE_MICROVOLTS && !(rms > PLAUSIBLE_MICROVOLTS.most)) {
    const reason = `it is stored in steps of ${shown(step)} µV, whose rounding would pass for fast activity. Export it again with a narrower physical range`;
    return { code: "coarse-steps", reason };
  }
  if (rms < PLAUSIBLE_MICROVOLTS.least || rms > PLAUSIBLE_MICROVOLTS.most) {
    const reason = `it has an RMS of ${shown(rms)} µV, where EEG has some tens. Check its unit and physical range in the header, which may be wrong by a thousand`;
    return { code: "implausible-scale", reason };
  }
  return null;
}

export function readEeg(channel: ChannelData): Eeg | Unusable {
  const { signal, reference } = channel;
  if (Number.isNaN(microvoltsPerStep(channel)) || signal.rateHz < SLOWEST_RATE_HZ.spectra) {
    return { kind: "unusable", label: signal.label, reason: "band powers need a unit of voltage and at least 10 Hz" };
  }
  const label = reference?.derivation ?? signal.label;
  const epochs = readEpochs(channel);
  const fault = faultOf(channel, epochs);
  if (fault) return { kind: "unusable", label, ...fault };
  const detail = signal.rateHz < SLOWEST_RATE_HZ.events - 1e-6 ? null : readDetail(channel);
  return { kind: "eeg", index: signal.index, label, isDerived: !!reference, epochs, detail };
}
