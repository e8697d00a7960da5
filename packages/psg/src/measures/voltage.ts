import { scaleOf, unitFactor } from "@sleepgate/edf-core";
import type { Recorded } from "./channel.ts";

const PROBES = 200;
const PROBE_SAMPLES = 100;
/** A wave that was rounded coarsely stays on one value this often. */
const LEAST_TIED_SHARE = 0.1;

/** What one step of the stored integers is worth. It is negative if they are inverted, and NaN if it is no voltage. */
export function microvoltsPerStep({ signal }: Recorded): number {
  return scaleOf(signal.calibration).gain * (unitFactor(signal.unit, "uV") ?? Number.NaN);
}

/** The sizes of the changes from one sample to the next, at places throughout the night. */
function probeChanges({ parts }: Recorded): number[] {
  return parts.flatMap(({ samples }) => {
    const stride = Math.max(PROBE_SAMPLES, Math.floor((samples.length * parts.length) / PROBES));
    const changes: number[] = [];
    for (let start = 1; start < samples.length; start += stride) {
      const end = Math.min(samples.length, start + PROBE_SAMPLES);
      for (let i = start; i < end; i++) changes.push(Math.abs(samples[i] - samples[i - 1]));
    }
    return changes;
  });
}

/**
 * The finest change that a channel can show, in µV. That is one step of its integers, or several where it was rounded
 * before it was exported with a narrower range.
 */
export function resolutionMicrovolts(recorded: Recorded): number {
  const changes = probeChanges(recorded);
  const moves = changes.filter((change) => change > 0);
  const least = moves.reduce((a, b) => Math.min(a, b), moves[0] ?? 1);
  // Each value was rounded again on export, which can put every step out by one.
  const isMultiple = (change: number): boolean =>
    Math.abs(change - least * Math.round(change / least)) <= change / least + 1;
  const isRounded = moves.length <= (1 - LEAST_TIED_SHARE) * changes.length && moves.every(isMultiple);
  return Math.abs(microvoltsPerStep(recorded)) * (isRounded ? least : 1);
}
