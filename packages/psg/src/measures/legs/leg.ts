import type { Span } from "@sleepgate/schemas";
import type { ChannelData, Unusable } from "../channel.ts";
import { readEmg, SILENT_MICROVOLTS } from "../emg.ts";
import { everyNth, isWithin, quantileAmong, runningMedian } from "../statistics.ts";
import { MOVEMENT_SECONDS } from "./series.ts";

const TICKS_PER_SECOND = 20;
/** The AASM's rule: a movement begins this far above the resting level, and ends with half a second close to it. */
const ABOVE_REST_MICROVOLTS = { onset: 8, end: 2 };
const QUIET_TICKS = TICKS_PER_SECOND / 2;
/** A median of this reach takes out whatever lasts 0.2 s or less, as a heartbeat does, and moves no edge. */
const SPIKE_TICKS = 4;
/** The resting level is a low one of the two minutes around, so that even a dense series of movements leaves it be. */
const REST = { reachSeconds: 60, share: 1 / 3, stepSeconds: 5 };

export interface Movement extends Span {
  channel: string;
}

/** What is kept of one leg's channel. */
export interface Leg {
  kind: "leg";
  label: string;
  movements: Movement[];
  /** 1 for each second in which the electrodes give a signal. */
  valid: Uint8Array;
}

function rootMeanSquare(samples: Float64Array, start: number, end: number): number {
  let total = 0;
  for (let i = start; i < end; i++) total += samples[i] * samples[i];
  return Math.sqrt(total / (end - start));
}

/** The resting level for each second. NaN in gaps, and where nothing at all is heard for two minutes. */
function restingLevels(levels: Float32Array): Float32Array {
  const { reachSeconds, share, stepSeconds } = REST;
  const perSecond = everyNth(levels, TICKS_PER_SECOND);
  const rests = new Float32Array(perSecond.length);
  for (let second = 0; second < rests.length; second += stepSeconds) {
    const around = perSecond.subarray(Math.max(0, second - reachSeconds), second + reachSeconds);
    const isHeard = around.some((level) => level > SILENT_MICROVOLTS);
    rests.fill(isHeard ? quantileAmong(around, share) : Number.NaN, second, second + stepSeconds);
  }
  return rests.map((rest, second) => (perSecond[second] >= 0 ? rest : Number.NaN));
}

function findMovements(levels: Float32Array, rests: Float32Array): Span[] {
  const aboveRest = (tick: number): number => levels[tick] - rests[Math.floor(tick / TICKS_PER_SECOND)];
  const spans: Span[] = [];
  for (let tick = 0; tick < levels.length; tick++) {
    if (!(aboveRest(tick) >= ABOVE_REST_MICROVOLTS.onset)) continue;
    const first = tick;
    let end = tick + 1;
    for (; tick < end + QUIET_TICKS; tick++) if (aboveRest(tick) > ABOVE_REST_MICROVOLTS.end) end = tick + 1;
    spans.push({ onset: first / TICKS_PER_SECOND, duration: (end - first) / TICKS_PER_SECOND });
  }
  return spans.filter(({ duration }) => isWithin(duration, MOVEMENT_SECONDS));
}

export function readLeg(channel: ChannelData): Leg | Unusable {
  const coarseMicrovolts = ABOVE_REST_MICROVOLTS.onset;
  const traced = readEmg(channel, { ticksPerSecond: TICKS_PER_SECOND, levelOf: rootMeanSquare, coarseMicrovolts });
  if (!(traced instanceof Float32Array)) return traced;
  const { label } = channel.signal;
  const levels = runningMedian(traced, SPIKE_TICKS);
  const rests = restingLevels(levels);
  return {
    kind: "leg",
    label,
    movements: findMovements(levels, rests).map((span) => ({ ...span, channel: label })),
    valid: Uint8Array.from(rests, (rest) => Number(rest >= 0)),
  };
}
