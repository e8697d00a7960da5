import type { ChannelKind, ChannelRole, Modality, Quality, Result } from "@sleepgate/schemas";
import { section, table } from "../blocks.ts";
import { quantity } from "../format.ts";
import { type Content, html, type Markup } from "../markup.ts";

export const KIND_NAMES: Record<ChannelKind, string> = {
  eeg: "EEG",
  eog: "EOG",
  ecg: "ECG",
  emg: "EMG",
  airflow: "Airflow",
  effort: "Effort",
  spo2: "SpO₂",
  snore: "Snore",
  pulse: "Pulse",
  position: "Position",
  other: "Other",
};

export const ROLE_NAMES: Record<ChannelRole, string> = {
  ...KIND_NAMES,
  thermal: "Thermal airflow",
  "nasal-pressure": "Nasal pressure",
  "pap-flow": "PAP flow",
  reference: "EEG reference",
};

export const MODALITY_NAMES: Record<Modality, string> = {
  BAS: "Brain (BAS)",
  RESP: "Breathing (RESP)",
  EKG: "Heart (EKG)",
  EMG: "Muscle (EMG)",
};

export function formatRate(rateHz: number): string {
  return `${Number(rateHz.toPrecision(5))}\u00a0Hz`;
}

export function channelsSection({ channels }: Result): Markup {
  const rows = channels.map(({ label, kind, role, rate, modality, reason, quality }) => [
    html`<bdi>${label || "(no label)"}</bdi>`,
    ROLE_NAMES[role ?? kind],
    formatRate(rate),
    modality ? MODALITY_NAMES[modality] : "Not used",
    reason,
    verdict(quality),
  ]);
  return section("Channels", table(["Label", "Role", "Rate", "Modality", "Reason", "Quality"], rows, "channels"));
}

function verdict(quality: Quality | null): Content {
  if (!quality) return "Not checked";
  if (quality.verdict === "good") return "Good";
  const faults = {
    flat: "Flat",
    clipped: `Clipped, ${quantity(100 * quality.clippedShare, "%")}`,
    dropouts: `Dropouts, ${quantity(100 * quality.dropoutShare, "%")}`,
    mains: `Mains noise, ${quantity(quality.mainsHz, "Hz")}`,
  };
  return html`<strong class="fault">${faults[quality.verdict]}</strong>`;
}
