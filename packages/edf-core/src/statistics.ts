import type { Edf } from "./reader.ts";
import { recordsPerBlock } from "./records.ts";
import { scaleOf } from "./signal.ts";

/** In the signal's own unit, and null when it has no samples. */
export interface SignalStatistics {
  mean: number | null;
  min: number | null;
  max: number | null;
  /** Samples outside the header's digital range. Some devices mark a missing sensor so. */
  outOfRange: number;
}

/** For each signal, in one pass and little memory. */
export async function signalStatistics(edf: Edf): Promise<SignalStatistics[]> {
  const { signals, recordCount, recordBytes } = edf.header;
  const tallies = signals.map(() => ({ sum: 0, low: 2 ** 24, high: -(2 ** 24), outOfRange: 0 }));
  const step = 8 * recordsPerBlock(recordBytes);
  for (let first = 0; first < recordCount; first += step) {
    for (const { signal, samples } of await edf.readDigital({ records: [first, first + step] })) {
      const { digitalMin = -(2 ** 24), digitalMax = 2 ** 24 } = signal.calibration ?? {};
      let { sum, low, high, outOfRange } = tallies[signal.index];
      for (let i = 0; i < samples.length; i++) {
        const sample = samples[i];
        sum += sample;
        if (sample < low) low = sample;
        if (sample > high) high = sample;
        if ((sample - digitalMin) * (sample - digitalMax) > 0) outOfRange++;
      }
      tallies[signal.index] = { sum, low, high, outOfRange };
    }
  }
  return tallies.map(({ sum, low, high, outOfRange }, index) => {
    const { sampleCount, calibration } = signals[index];
    if (sampleCount === 0) return { mean: null, min: null, max: null, outOfRange };
    const { gain, offset } = scaleOf(calibration);
    const mean = (sum / sampleCount) * gain + offset;
    const ends = [low, high].map((digital) => digital * gain + offset);
    return { mean, min: Math.min(...ends), max: Math.max(...ends), outOfRange };
  });
}
