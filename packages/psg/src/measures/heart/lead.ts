import type { Heartbeats } from "@sleepgate/schemas";
import type { ChannelData } from "../channel.ts";
import { type Beat, CLEAR_MARGIN, findBeats, SLOWEST_ECG_HZ } from "./beats.ts";
import { classifyBeats, type Interval } from "./intervals.ts";

/** What is kept of one ECG lead. */
export interface Lead {
  kind: "ecg";
  label: string;
  beats: Heartbeats;
  intervals: Interval[];
  /** The lead's quality: its seconds, each weighted by how clearly the beats on either side stand out. */
  clearSeconds: number;
  /** The beats that stand clear of the noise, and so are no false ones. */
  clearBeatCount: number;
  wideBeatShare: number;
}

/** Beyond this margin over the rest of the signal, a beat is no surer. */
const SURE_MARGIN = 30;
/** Over a longer interval, beats are more likely lost than absent. */
const LONGEST_INTERVAL_SECONDS = 3;

/** It asks nothing of the rhythm: the lead with the most normal beats may be the one that misses the others. */
function qualityOf(stretches: Beat[][]): Pick<Lead, "clearSeconds" | "clearBeatCount"> {
  let clearSeconds = 0;
  let clearBeatCount = 0;
  for (const beats of stretches) {
    for (let i = 1; i < beats.length; i++) {
      const seconds = beats[i].seconds - beats[i - 1].seconds;
      if (seconds > LONGEST_INTERVAL_SECONDS) continue;
      const margin = Math.min(beats[i - 1].margin, beats[i].margin, SURE_MARGIN);
      if (margin > 1) clearSeconds += (seconds * Math.log(margin)) / Math.log(SURE_MARGIN);
      if (margin >= CLEAR_MARGIN) clearBeatCount++;
    }
  }
  return { clearSeconds, clearBeatCount };
}

/** Null for a lead that is sampled too slowly. */
export function readLead({ signal, parts }: ChannelData): Lead | null {
  if (signal.rateHz < SLOWEST_ECG_HZ - 1e-6) return null;
  const stretches = parts.map(({ onset, samples }) => {
    const beats = findBeats(samples, signal.rateHz);
    for (const beat of beats) beat.seconds += onset;
    return beats;
  });
  const beats = stretches.flat();
  const classified = stretches.map(classifyBeats);
  return {
    kind: "ecg",
    label: signal.label,
    beats: {
      times: Float64Array.from(beats, ({ seconds }) => seconds),
      normal: Uint8Array.from(
        classified.flatMap(({ isNormal }) => isNormal),
        Number,
      ),
    },
    intervals: classified.flatMap(({ intervals }) => intervals),
    ...qualityOf(stretches),
    wideBeatShare: beats.filter(({ isWide }) => isWide).length / (beats.length || 1),
  };
}
