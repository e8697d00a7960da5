// Splits an EEG into bands with one Fourier transform. Each band comes out as its analytic signal, whose size and angle
// are the band's amplitude and phase. These change slowly, so a short inverse transform gives them at a low rate.
import { fft } from "@sleepgate/edf-core";
import type { ChannelData } from "../channel.ts";
import { recordOf } from "../statistics.ts";
import { type Derivation, derive } from "./derivation.ts";

/** A band keeps half of the amplitude at its two edges, and goes from none to all within `slopeHz`. */
export interface Passband {
  fromHz: number;
  toHz: number;
  slopeHz: number;
}

/** One band of a gap-free part, in µV. `real` is the filtered EEG itself. */
export interface BandSignal {
  onset: number;
  rateHz: number;
  real: Float32Array;
  imaginary: Float32Array;
}

const LEAST_OUTPUT_HZ = 16;
/** A block's samples after the rate is lowered. They cover 64 to 128 s. */
const OUTPUT_LENGTH = 2048;
/** The samples at each end of a block that are thrown away, since a transform wraps around. At least 6 s. */
const MARGIN = 192;
const HOP = OUTPUT_LENGTH - 2 * MARGIN;

/** A band's gain for each bin of a block's transform, from the bin `first` on. */
interface Response {
  first: number;
  gains: Float64Array;
}

/** The share of the amplitude at a frequency that a band keeps. */
export function gainOf({ fromHz, toHz, slopeHz }: Passband, frequencyHz: number): number {
  const inside = Math.min(frequencyHz - fromHz, toHz - frequencyHz) / slopeHz;
  return 0.5 + 0.5 * Math.sin(Math.PI * Math.max(-0.5, Math.min(0.5, inside)));
}

function responseOf(passband: Passband, { rateHz, microvoltsAt }: Derivation, length: number): Response {
  const { fromHz, toHz, slopeHz } = passband;
  const stepHz = rateHz / length;
  const first = Math.ceil((fromHz - slopeHz / 2) / stepHz);
  const end = Math.min(length / 2, Math.floor((toHz + slopeHz / 2) / stepHz));
  const gains = new Float64Array(end - first).map((_, i) => {
    const frequencyHz = (first + i) * stepHz;
    return (gainOf(passband, frequencyHz) * microvoltsAt(frequencyHz)) / length;
  });
  return { first, gains };
}

interface Complex {
  real: Float64Array;
  imaginary: Float64Array;
}

const zeros = (length: number): Complex => ({ real: new Float64Array(length), imaginary: new Float64Array(length) });

/**
 * One transform holds two blocks, as its real and its imaginary part, and a bin and its mirror image tell them apart.
 * Bins that lie a whole output length apart are added, which is the same as keeping only every so many samples.
 */
function takeBand(both: Complex, { first, gains }: Response, isSecond: boolean, band: Complex): void {
  const { real, imaginary } = both;
  band.real.fill(0);
  band.imaginary.fill(0);
  for (let i = 0, bin = first, mirror = real.length - first; i < gains.length; i++, bin++, mirror--) {
    const at = bin % OUTPUT_LENGTH;
    band.real[at] += gains[i] * (isSecond ? imaginary[bin] + imaginary[mirror] : real[bin] + real[mirror]);
    band.imaginary[at] += gains[i] * (isSecond ? real[mirror] - real[bin] : imaginary[bin] - imaginary[mirror]);
  }
  // With its parts exchanged, the transform is its own inverse.
  fft(band.imaginary, band.real);
}

/** Puts a block, without its margins, into a signal. A loop narrows the numbers faster than `set` does. */
function keep(block: Complex, { real, imaginary }: BandSignal, start: number): void {
  const count = Math.min(HOP, real.length - start);
  for (let i = 0; i < count; i++) {
    real[start + i] = block.real[MARGIN + i];
    imaginary[start + i] = block.imaginary[MARGIN + i];
  }
}

/** For each gap-free part in turn, the bands under their names, at 16 to 32 Hz. */
export function* splitIntoBands<Name extends string>(
  channel: ChannelData,
  passbands: Record<Name, Passband>,
): Generator<Record<Name, BandSignal>> {
  const names = Object.keys(passbands) as Name[];
  const derivation = derive(channel);
  const thinning = 2 ** Math.floor(Math.log2(derivation.rateHz / LEAST_OUTPUT_HZ));
  const rateHz = derivation.rateHz / thinning;
  const fileSamplesPerOutput = thinning * derivation.factor;
  const both = zeros(OUTPUT_LENGTH * thinning);
  const band = zeros(OUTPUT_LENGTH);
  const responses = recordOf(names, (name) => responseOf(passbands[name], derivation, both.real.length));

  for (const [part, { onset, samples }] of channel.parts.entries()) {
    const length = Math.floor(samples.length / fileSamplesPerOutput);
    const signals = recordOf(names, () => ({
      onset,
      rateHz,
      real: new Float32Array(length),
      imaginary: new Float32Array(length),
    }));
    for (let start = 0; start < length; start += 2 * HOP) {
      derivation.read(part, (start - MARGIN) * fileSamplesPerOutput, both.real);
      derivation.read(part, (start + HOP - MARGIN) * fileSamplesPerOutput, both.imaginary);
      fft(both.real, both.imaginary);
      for (const name of names) {
        takeBand(both, responses[name], false, band);
        keep(band, signals[name], start);
        takeBand(both, responses[name], true, band);
        keep(band, signals[name], start + HOP);
      }
    }
    yield signals;
  }
}

/** The sample that lies nearest to a time on the recording's clock. */
export function sampleNear({ onset, rateHz, real }: BandSignal, seconds: number): number {
  return Math.max(0, Math.min(real.length - 1, Math.round((seconds - onset) * rateHz)));
}

/** A band's mean power in a window around a time, in µV². */
export function powerAround(band: BandSignal, seconds: number, windowSeconds: number): number {
  const { onset, rateHz, real, imaginary } = band;
  const width = Math.round(windowSeconds * rateHz);
  const first = Math.max(0, Math.round((seconds - onset) * rateHz - (width - 1) / 2));
  const end = Math.min(real.length, first + width);
  let total = 0;
  for (let i = first; i < end; i++) total += real[i] * real[i] + imaginary[i] * imaginary[i];
  return total / (2 * (end - first));
}

/** The night's ticks that a band covers: the first, and the one after the last. */
export function ticksOf({ onset, rateHz, real }: BandSignal, ticksPerSecond: number): [first: number, end: number] {
  return [Math.ceil(onset * ticksPerSecond), Math.ceil((onset + real.length / rateHz) * ticksPerSecond)];
}
