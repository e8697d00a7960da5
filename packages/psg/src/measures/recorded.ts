import { type Digital, type Edf, type Signal, type Stretch, sampleAt } from "@sleepgate/edf-core";
import type { Recorded } from "./channel.ts";

function splitAtGaps(samples: Digital, { rateHz }: Signal, stretches: Stretch[]): Recorded["parts"] {
  const first = sampleAt(stretches[0].storedOnset, rateHz);
  return stretches.map(({ onset, storedOnset, duration }) => {
    const start = sampleAt(storedOnset, rateHz);
    return {
      // A part begins with its first sample, which for a slow channel may come after the chosen time.
      onset: onset + start / rateHz - storedOnset,
      samples: samples.subarray(start - first, sampleAt(storedOnset + duration, rateHz) - first),
    };
  });
}

/** The stored integers of some signals, with a part for each stretch. */
export async function readRecorded(edf: Edf, stretches: Stretch[], signals: Signal[]): Promise<Recorded[]> {
  if (signals.length === 0) return [];
  const last = stretches[stretches.length - 1];
  const range = { from: stretches[0].onset, to: last.onset + last.duration };
  const traces = await edf.readDigital({ ...range, signals: signals.map(({ index }) => index) });
  return traces.map(({ signal, samples }) => ({ signal, parts: splitAtGaps(samples, signal, stretches) }));
}
