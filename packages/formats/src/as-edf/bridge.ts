// A few missing samples would be a spike if they read 0, so a line is drawn across them.
import type { Stored } from "../format.ts";

export const LONGEST_BRIDGE_SECONDS = 1;

/** Fills each run of missing samples that is short enough and has a sample on either side. */
function bridge(samples: Float64Array, mostSamples: number): void {
  let before = -1;
  for (let at = 0; at < samples.length; at++) {
    if (!Number.isFinite(samples[at])) continue;
    const steps = at - before;
    if (before >= 0 && steps - 1 <= mostSamples) {
      const slope = (samples[at] - samples[before]) / steps;
      for (let step = 1; step < steps; step++) samples[before + step] = samples[before] + slope * step;
    }
    before = at;
  }
}

/** The same recording with its short dropouts bridged, alike wherever a read begins and ends. */
export function withBridges(stored: Stored): Stored {
  const { channels, frameCount, frameRateHz } = stored;
  const bridgeFrames = LONGEST_BRIDGE_SECONDS * frameRateHz;
  const marginFrames = Math.ceil(bridgeFrames);

  async function readFrames(first: number, count: number): Promise<Float64Array[]> {
    const from = Math.max(0, first - marginFrames);
    const end = Math.min(frameCount, first + count + marginFrames);
    return (await stored.readFrames(from, end - from)).map((samples, at) => {
      const { samplesPerFrame } = channels[at];
      bridge(samples, bridgeFrames * samplesPerFrame);
      return samples.subarray((first - from) * samplesPerFrame, (first - from + count) * samplesPerFrame);
    });
  }
  return { ...stored, readFrames };
}
