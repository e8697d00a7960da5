// Splits an EEG into bands with one Fourier transform. Each band comes out as its analytic signal, whose size and angle
// are the band's amplitude and phase. These change slowly, so a short inverse transform gives them at a low rate.

import { planFourier } from "#fourier";
import type { ChannelData } from "../channel.ts";
import { recordOf } from "../statistics.ts";
import { type Derivation, derive } from "./derivation.ts";
import type { Fourier } from "./fourier.ts";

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

/** Two blocks become the real and the imaginary parts of one transform. */
function pairInto(pairs: Float64Array, first: Float64Array, second: Float64Array): void {
  for (let i = 0; i < first.length; i++) {
    pairs[2 * i] = first[i];
    pairs[2 * i + 1] = second[i];
  }
}

/**
 * One band of one of the two blocks in a spectrum, which a bin and its mirror image tell apart. Bins that lie a whole
 * output length apart are added, which is the same as keeping only every so many samples. With its parts exchanged, the
 * transform is its own inverse, so here each imaginary part comes before its real one.
 */
function takeBand(both: Float64Array, { first, gains }: Response, isSecond: boolean, inverse: Fourier): Float64Array {
  const { input, transform } = inverse;
  input.fill(0);
  for (let i = 0, bin = 2 * first, mirror = both.length - bin; i < gains.length; i++, bin += 2, mirror -= 2) {
    const at = bin & (2 * OUTPUT_LENGTH - 1);
    input[at] += gains[i] * (isSecond ? both[mirror] - both[bin] : both[bin + 1] - both[mirror + 1]);
    input[at + 1] += gains[i] * (isSecond ? both[bin + 1] + both[mirror + 1] : both[bin] + both[mirror]);
  }
  return transform();
}

/** Puts a block from `takeBand`, without its margins, into a signal. */
function keep(block: Float64Array, { real, imaginary }: BandSignal, start: number): void {
  const end = Math.min(start + HOP, real.length);
  for (let i = start, at = 2 * MARGIN; i < end; i++, at += 2) {
    imaginary[i] = block[at];
    real[i] = block[at + 1];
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
  const blockLength = OUTPUT_LENGTH * thinning;
  const { input, transform } = planFourier(blockLength);
  const inverse = planFourier(OUTPUT_LENGTH);
  const first = new Float64Array(blockLength);
  const second = new Float64Array(blockLength);
  const responses = recordOf(names, (name) => responseOf(passbands[name], derivation, blockLength));

  for (const [part, { onset, samples }] of channel.parts.entries()) {
    const length = Math.floor(samples.length / fileSamplesPerOutput);
    const signals = recordOf(names, () => ({
      onset,
      rateHz,
      real: new Float32Array(length),
      imaginary: new Float32Array(length),
    }));
    for (let start = 0; start < length; start += 2 * HOP) {
      derivation.read(part, (start - MARGIN) * fileSamplesPerOutput, first);
      derivation.read(part, (start + HOP - MARGIN) * fileSamplesPerOutput, second);
      pairInto(input, first, second);
      const both = transform();
      for (const name of names) {
        keep(takeBand(both, responses[name], false, inverse), signals[name], start);
        keep(takeBand(both, responses[name], true, inverse), signals[name], start + HOP);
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
