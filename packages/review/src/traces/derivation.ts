// Many recorders store every electrode against one common reference, and leave it to the viewer to derive C4-M1.
import { unitFactor } from "@sleepgate/edf-core";
import type { ChannelKind } from "@sleepgate/schemas";
import type { ViewChannel } from "./channels.ts";

/** By a channel's index, the channel that is subtracted from it. */
export type References = Partial<Record<number, ViewChannel>>;

const DERIVED_KINDS: ChannelKind[] = ["eeg", "eog", "emg", "ecg"];

/** Such as "EEG F4-Cz" or "M1:Ref". The signal's type, in front, is optional. */
const BIPOLAR_LABEL = /^(?:E[EOMC]G )?(?<electrode>.+?) ?[-:] ?(?<reference>[^-:]+)$/;

/** The channels that can be subtracted from this one, sample by sample. */
export function possibleReferences(channel: ViewChannel, channels: ViewChannel[]): ViewChannel[] {
  if (!DERIVED_KINDS.includes(channel.kind) || unitFactor(channel.unit, "V") === null) return [];
  return channels.filter(
    (other) =>
      other !== channel &&
      (DERIVED_KINDS.includes(other.kind) || other.kind === "other") &&
      other.rateHz === channel.rateHz &&
      unitFactor(other.unit, "V") !== null,
  );
}

/** A reference that both share cancels: "EEG F4-Cz" less "EEG M1-Cz" is "F4-M1". */
export function derivedLabel(channel: ViewChannel, reference: ViewChannel | undefined): string {
  if (!reference) return channel.label;
  const first = BIPOLAR_LABEL.exec(channel.label)?.groups;
  const second = BIPOLAR_LABEL.exec(reference.label)?.groups;
  if (first && second && first.reference === second.reference) return `${first.electrode}-${second.electrode}`;
  return `${channel.label} − ${reference.label}`;
}

/** One channel's stored values less another's, in the unit that the first is stored in. */
export function subtract(
  channel: ViewChannel,
  samples: ArrayLike<number>,
  reference: ViewChannel,
  referenceSamples: ArrayLike<number>,
): Float64Array {
  const factor = (reference.unitFactor * (unitFactor(reference.unit, channel.unit) ?? 1)) / channel.unitFactor;
  return Float64Array.from(samples).map((value, i) => value - factor * referenceSamples[i]);
}
