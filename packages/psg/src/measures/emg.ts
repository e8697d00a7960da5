import { butterworth, filterZeroPhase } from "@sleepgate/edf-core";
import { type ChannelData, endOf, type Unusable } from "./channel.ts";
import { withoutHum } from "./hum.ts";
import { everyNth, median } from "./statistics.ts";
import { microvoltsPerStep, resolutionMicrovolts } from "./voltage.ts";

const SLOWEST_RATE_HZ = 50;
/** The AASM's filter. It takes out drift, and most of a movement's artefact. */
const HIGH_PASS_HZ = 10;
/** A night is filtered a piece at a time, each with a margin in which the filters settle. */
const PIECE_SECONDS = { kept: 120, margin: 2 };
/** No electrode on skin is as quiet as this. */
export const SILENT_MICROVOLTS = 0.01;
/** A unit that is wrong by a thousand puts a night's highest level, or its usual one, beyond these. */
const PLAUSIBLE_MICROVOLTS = { leastPeak: 0.3, mostUsual: 500 };

/** How a muscle's activity is followed. */
export interface Tracing {
  ticksPerSecond: number;
  /** One level for a tick, whose filtered samples run from `start` to just before `end`. */
  levelOf(samples: Float64Array, start: number, end: number): number;
  /** Steps of this size would hide the changes that count. */
  coarseMicrovolts: number;
}

function traceLevels(channel: ChannelData, { ticksPerSecond, levelOf }: Tracing): Float32Array {
  const { rateHz } = channel.signal;
  const highPass = butterworth({ kind: "highpass", order: 2, cutoffHz: HIGH_PASS_HZ, rateHz });
  const microvolts = Math.abs(microvoltsPerStep(channel));
  const levels = new Float32Array(Math.round(endOf(channel) * ticksPerSecond)).fill(Number.NaN);
  const margin = Math.round(PIECE_SECONDS.margin * rateHz);
  const pieceTicks = PIECE_SECONDS.kept * ticksPerSecond;
  for (const { onset, samples } of channel.parts) {
    const sampleAt = (tick: number): number => Math.round((tick / ticksPerSecond - onset) * rateHz);
    const endTick = Math.floor((onset + samples.length / rateHz) * ticksPerSecond + 1e-6);
    for (let first = Math.ceil(onset * ticksPerSecond); first < endTick; first += pieceTicks) {
      const end = Math.min(endTick, first + pieceTicks);
      const start = Math.max(0, sampleAt(first) - margin);
      const piece = withoutHum(filterZeroPhase(samples.subarray(start, sampleAt(end) + margin), highPass), rateHz);
      for (let tick = first; tick < end; tick++) {
        levels[tick] = microvolts * levelOf(piece, sampleAt(tick) - start, sampleAt(tick + 1) - start);
      }
    }
  }
  return levels;
}

/** A muscle's activity in µV for each tick of the recording's clock, NaN in gaps. Or why it cannot be known. */
export function readEmg(channel: ChannelData, tracing: Tracing): Float32Array | Unusable {
  const unusable = (reason: string): Unusable => ({ kind: "unusable", label: channel.signal.label, reason });
  if (Number.isNaN(microvoltsPerStep(channel)) || channel.signal.rateHz < SLOWEST_RATE_HZ - 1e-6) {
    return unusable("muscle activity needs a unit of voltage and at least 50 Hz");
  }
  const levels = traceLevels(channel, tracing);
  const usual = median(everyNth(levels, tracing.ticksPerSecond));
  if (usual > PLAUSIBLE_MICROVOLTS.mostUsual || !levels.some((level) => level >= PLAUSIBLE_MICROVOLTS.leastPeak)) {
    return unusable(
      `its usual level of ${Number(usual.toPrecision(2))} µV is no muscle's. Check its unit in the header`,
    );
  }
  const step = resolutionMicrovolts(channel);
  if (step >= tracing.coarseMicrovolts) {
    return unusable(`it is stored in steps of ${Number(step.toPrecision(2))} µV. Export it with a narrower range`);
  }
  return levels;
}
