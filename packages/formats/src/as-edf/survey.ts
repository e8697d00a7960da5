// One pass over the samples, to learn what each channel needs.
import type { Stored } from "../format.ts";

const SAMPLES_AT_A_TIME = 2 ** 17;
const WINDOW_SAMPLES = 256;
/** What fills more of a channel's windows than this is its signal, however quiet the rest is. */
const ARTEFACT_WINDOWS = { share: 0.1, count: 4 };

/** What a channel's stored numbers are like. */
export class Extent {
  min = Number.POSITIVE_INFINITY;
  max = Number.NEGATIVE_INFINITY;
  areIntegers = true;
  missingCount = 0;
  /** The least and the most of each short window. */
  readonly #lows: number[] = [];
  readonly #highs: number[] = [];

  add(samples: Float64Array): void {
    for (let start = 0; start < samples.length; start += WINDOW_SAMPLES) {
      this.#addWindow(samples.subarray(start, start + WINDOW_SAMPLES));
    }
  }

  /** How far the signal swings when it is active, and between which levels it mostly lies. No artefact changes either. */
  usual(): { swing: number; low: number; high: number } {
    const at = (values: number[], share: number): number =>
      Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))];
    const swings = this.#highs.map((high, window) => high - this.#lows[window]).filter((swing) => swing > 0);
    const low = at(this.#lows, 0.25);
    const high = at(this.#highs, 0.75);
    const activeShare = Math.max(0.5, 1 - Math.max(ARTEFACT_WINDOWS.share, ARTEFACT_WINDOWS.count / swings.length));
    // A reading that hardly ever changes is measured by its size.
    return {
      swing: swings.length > 2 || swings.length === this.#lows.length ? at(swings, activeShare) : Math.abs(low) || 1,
      low,
      high,
    };
  }

  #addWindow(samples: Float64Array): void {
    let low = Number.POSITIVE_INFINITY;
    let high = Number.NEGATIVE_INFINITY;
    for (let i = 0; i < samples.length; i++) {
      const value = samples[i];
      if (!Number.isFinite(value)) {
        this.missingCount++;
        continue;
      }
      if (value < low) low = value;
      if (value > high) high = value;
      if (!Number.isInteger(value)) this.areIntegers = false;
    }
    if (low > high) return;
    this.#lows.push(low);
    this.#highs.push(high);
    this.min = Math.min(this.min, low);
    this.max = Math.max(this.max, high);
  }
}

export async function surveyChannels({ channels, frameCount, readFrames }: Stored): Promise<Extent[]> {
  const extents = channels.map(() => new Extent());
  const frameSamples = channels.reduce((sum, { samplesPerFrame }) => sum + samplesPerFrame, 0);
  const step = Math.ceil(SAMPLES_AT_A_TIME / frameSamples);
  for (let first = 0; first < frameCount; first += step) {
    const all = await readFrames(first, Math.min(step, frameCount - first));
    for (const [at, samples] of all.entries()) extents[at].add(samples);
  }
  return extents;
}
