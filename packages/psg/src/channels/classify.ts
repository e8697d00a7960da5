import { type Signal, unitFactor } from "@sleepgate/edf-core";
import type { ChannelKind, Modality } from "@sleepgate/schemas";
import { RULES, type Sort, words } from "./rules.ts";

export type SignalDescription = Pick<Signal, "label"> & Partial<Pick<Signal, "unit" | "transducer" | "rateHz">>;

export interface SortFacts {
  kind: ChannelKind;
  modality: Modality | null;
  /** Completes "Recognised as …". */
  name: string;
}

export const SORTS: Record<Sort, SortFacts> = {
  eeg: { kind: "eeg", modality: "BAS", name: "EEG" },
  eog: { kind: "eog", modality: "BAS", name: "EOG" },
  ecg: { kind: "ecg", modality: "EKG", name: "ECG" },
  emg: { kind: "emg", modality: "EMG", name: "EMG" },
  airflow: { kind: "airflow", modality: "RESP", name: "airflow" },
  effort: { kind: "effort", modality: "RESP", name: "breathing effort" },
  spo2: { kind: "spo2", modality: "RESP", name: "oxygen saturation" },
  snore: { kind: "snore", modality: "RESP", name: "snoring" },
  pulse: { kind: "pulse", modality: "RESP", name: "pulse rate" },
  pleth: { kind: "other", modality: "RESP", name: "a pulse wave" },
  position: { kind: "position", modality: null, name: "body position" },
  impedance: { kind: "other", modality: null, name: "an impedance" },
  status: { kind: "other", modality: null, name: "a status channel" },
  derived: { kind: "other", modality: null, name: "a derived value" },
  other: { kind: "other", modality: null, name: "another kind of signal" },
};

/** Under this rate a channel holds a trend, not a waveform. */
const WAVEFORM_HZ = 8;

function byRules(text: string): Sort | undefined {
  const spaced = words(text);
  const sort = RULES.find(([, pattern]) => pattern.test(spaced))?.[0];
  // Some exports call every input of the amplifier EEG, as in "EEG Chest".
  const rest = sort === "eeg" && spaced.startsWith("eeg ") ? byRules(spaced.slice("eeg ".length)) : undefined;
  return rest === "airflow" || rest === "effort" || rest === "derived" ? rest : sort;
}

/** The unit can overrule the label. The transducer and rate speak only when the label says nothing. */
export function sortSignal({ label, unit = "", transducer = "", rateHz = 0 }: SignalDescription): Sort {
  if (/ohm|Ω/i.test(unit)) return "impedance";
  const sort = byRules(label);
  const isPerMinute = /^(bpm|ppm|lpm|beats|(1|b|tr)?\/min)/i.test(unit);
  if (isPerMinute && sort === "ecg") return "pulse";
  if (isPerMinute && (sort === "airflow" || sort === "effort") && !/^lpm/i.test(unit)) return "derived";
  if (unit === "%" && /^o 2$/.test(words(label))) return "spo2";
  if (/^puls[eo]?$/i.test(label) && unitFactor(unit, "V") && rateHz > 4 * WAVEFORM_HZ) return "pleth";
  if (sort) return sort;

  // An oximeter or a flow generator is named as the transducer of all its channels, so it proves little.
  const sensor = byRules(transducer);
  if (sensor && sensor !== "spo2") return sensor;
  if (/^(bpm|beats)/i.test(unit)) return "pulse";
  if (sensor && unit === "%") return "spo2";
  return unitFactor(unit, "L/s") && rateHz >= WAVEFORM_HZ ? "airflow" : "other";
}

export function classifySignal(signal: SignalDescription): ChannelKind {
  return SORTS[sortSignal(signal)].kind;
}
