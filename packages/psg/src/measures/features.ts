import { type Excursion, readExcursion } from "./breathing/excursion.ts";
import type { ChannelData } from "./channel.ts";
import { type EegSpectra, readSpectra } from "./eeg/epochs.ts";
import { type Lead, readLead } from "./heart/lead.ts";
import { type Pulse, readPulse } from "./heart/pulse.ts";
import { readSaturation, type Saturation } from "./oxygen/saturation.ts";
import { type PositionTrace, readPosition } from "./position/postures.ts";

/** A channel of a kind that is measured, but too slow, in the wrong unit or with implausible values. */
interface Unusable {
  kind: "unusable";
  label: string;
  reason: string;
}

/** What is kept of one channel: small enough to hold a whole montage, and safe to post between threads. */
export type ChannelFeatures = Excursion | Saturation | Lead | Pulse | PositionTrace | EegSpectra | Unusable;

/** Null for a kind of channel that no measure uses. */
export function measureChannel(channel: ChannelData): ChannelFeatures | null {
  const unusable = (reason: string): Unusable => ({ kind: "unusable", label: channel.signal.label, reason });
  switch (channel.kind) {
    case "airflow":
    case "effort":
      return readExcursion(channel, channel.kind) ?? unusable("breathing needs at least 1 Hz");
    case "spo2":
      return readSaturation(channel);
    case "ecg":
      return readLead(channel) ?? unusable("R peaks need at least 100 Hz");
    case "pulse":
      return readPulse(channel);
    case "position":
      return readPosition(channel);
    case "eeg":
      if (channel.role === "reference") return null;
      return readSpectra(channel) ?? unusable("band powers need a unit of voltage and at least 10 Hz");
    default:
      return null;
  }
}
