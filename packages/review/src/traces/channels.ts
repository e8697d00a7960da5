import { type Signal, unitFactor } from "@sleepgate/edf-core";
import type { Channel, ChannelKind, ChannelRole } from "@sleepgate/schemas";
import { aasmBand, type Band } from "./filters.ts";

/** A channel as the viewer shows it. */
export interface ViewChannel {
  index: number;
  label: string;
  kind: ChannelKind;
  role: ChannelRole;
  rateHz: number;
  /** Empty when the file gives none. */
  unit: string;
  /** From the file's unit to `unit`. */
  unitFactor: number;
  band: Band;
  /** The frequency of the mains hum that the analysis found in it. */
  mainsHz: number | null;
}

/** What scorers read these in, whichever multiple of the volt the file has. */
const USUAL_UNITS: Partial<Record<ChannelKind, string>> = { eeg: "µV", eog: "µV", emg: "µV", ecg: "mV" };

/** From the top of the page, as the AASM's montage has them. */
const KIND_ORDER: ChannelKind[] = [
  "eog",
  "eeg",
  "emg",
  "ecg",
  "snore",
  "airflow",
  "effort",
  "spo2",
  "pulse",
  "position",
  "other",
];

/** The signals that hold samples, in the order of the page. `analysed` is the result's account of the same signals. */
export function describeChannels(signals: Signal[], analysed: Channel[]): ViewChannel[] {
  return signals
    .filter(({ rateHz }) => rateHz > 0)
    .map((signal) => describeChannel(signal, analysed[signal.index]))
    .sort((a, b) => KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind));
}

function describeChannel(signal: Signal, { kind, role = kind, quality }: Channel): ViewChannel {
  const ownUnit = signal.calibration ? signal.unit : "";
  const usualUnit = USUAL_UNITS[kind] ?? ownUnit;
  const factor = unitFactor(ownUnit, usualUnit);
  return {
    index: signal.index,
    label: signal.label || `Channel ${signal.index + 1}`,
    kind,
    role,
    rateHz: signal.rateHz,
    unit: factor === null ? ownUnit : usualUnit,
    unitFactor: factor ?? 1,
    band: aasmBand({ kind, role, rateHz: signal.rateHz }),
    mainsHz: quality?.mainsHz ?? null,
  };
}
