import type { PositionCodes, Scoring } from "@sleepgate/schemas";
import { type ChannelData, perSecond } from "../channel.ts";
import { clip, endOfSpan, type Timeline } from "../timeline.ts";
import { legendIn } from "./codes.ts";

export interface PositionTrace {
  kind: "position";
  label: string;
  /** The channel's value at each second. */
  values: Float32Array;
  /** What the header says that the values mean. */
  legend: PositionCodes | null;
}

/** For each second: 1 on the back, 0 in any other position, and -1 where it is not known. */
export type Postures = Int8Array;

/** A code comes through a converter, and so is seldom a whole number to the last digit. */
const CODE_TOLERANCE = 0.25;

export function readPosition(channel: ChannelData): PositionTrace {
  const { label, transducer, prefiltering } = channel.signal;
  return { kind: "position", label, values: perSecond(channel), legend: legendIn(`${transducer}, ${prefiltering}`) };
}

function fromScoring(positions: Scoring["positions"] = [], { analysed, stages }: Timeline): Postures {
  const postures = new Int8Array(stages.length).fill(-1);
  for (const span of clip(positions, analysed).sort((a, b) => a.onset - b.onset)) {
    postures.fill(Number(span.position === "supine"), Math.round(span.onset), Math.round(endOfSpan(span)));
  }
  return postures;
}

function fromChannel({ values }: PositionTrace, codes: PositionCodes): Postures {
  return Int8Array.from(values, (value) => {
    const code = Math.round(value);
    const position = Math.abs(value - code) <= CODE_TOLERANCE ? codes[code] : undefined;
    return position ? Number(position === "supine") : -1;
  });
}

/**
 * The position through the night, from the lab's scoring or else from a channel. Makers number the positions
 * differently, so a channel is read only with the user's codes or its header's. Null when no position is known.
 */
export function posturesOf(
  traces: PositionTrace[],
  { scoring, positionCodes }: { scoring?: Scoring; positionCodes?: PositionCodes },
  timeline: Timeline,
): Postures | null {
  const recorded = traces.flatMap((trace) => {
    const codes = positionCodes ?? trace.legend;
    return codes ? [fromChannel(trace, codes)] : [];
  });
  const sources = [fromScoring(scoring?.positions, timeline), ...recorded];
  return sources.find((postures) => postures.some((posture) => posture >= 0)) ?? null;
}
