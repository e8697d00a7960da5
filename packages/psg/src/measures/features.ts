import type { Rules } from "@sleepgate/schemas";
import { muscleOf } from "../channels/muscles.ts";
import { type Excursion, readExcursion } from "./breathing/excursion.ts";
import type { ChannelData, Unusable } from "./channel.ts";
import { type Chin, readChin } from "./chin/chin.ts";
import { type Eeg, readEeg } from "./eeg/channel.ts";
import { type Lead, readLead } from "./heart/lead.ts";
import { type Pulse, readPulse } from "./heart/pulse.ts";
import { type Leg, readLeg } from "./legs/leg.ts";
import { readSaturation, type Saturation } from "./oxygen/saturation.ts";
import { type PositionTrace, readPosition } from "./position/postures.ts";

/** What is kept of one channel: small enough to hold a whole montage, and safe to post between threads. */
export type ChannelFeatures = Excursion | Saturation | Lead | Pulse | PositionTrace | Eeg | Leg | Chin | Unusable;

function readMuscle(channel: ChannelData): Leg | Chin | Unusable | null {
  const muscle = muscleOf(channel.signal);
  if (muscle === "other") return null;
  return muscle === "leg" ? readLeg(channel) : readChin(channel, muscle === "chin");
}

/** Null for a kind of channel that no measure uses. */
export function measureChannel(channel: ChannelData, rules: Rules = "adult"): ChannelFeatures | null {
  const unusable = (reason: string): Unusable => ({ kind: "unusable", label: channel.signal.label, reason });
  switch (channel.kind) {
    case "airflow":
    case "effort":
      return readExcursion(channel, channel.kind, rules) ?? unusable("breathing needs at least 1 Hz");
    case "spo2":
      return readSaturation(channel);
    case "ecg":
      return readLead(channel) ?? unusable("R peaks need at least 100 Hz");
    case "pulse":
      return readPulse(channel);
    case "position":
      return readPosition(channel);
    case "eeg":
      return channel.role === "reference" ? null : readEeg(channel);
    case "emg":
      return readMuscle(channel);
    default:
      return null;
  }
}
