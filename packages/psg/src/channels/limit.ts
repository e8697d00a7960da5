import { type ChannelChoice, LIMITS, MODALITIES, type Warning } from "@sleepgate/schemas";
import { derivationOf } from "./electrodes.ts";

/** The AASM's frontal, central and occipital electrodes, their backups, and the mastoids. */
const SLEEP_SITES = /^(f[34]|c[34]|o[12]|[am][12])$/;
/** As many as those sites, for a cap whose electrodes are only numbered. */
const UNNAMED_EEG_COUNT = 6;
const MOST_PER_MODALITY = LIMITS.modelChannels / MODALITIES.length;
const LEFT_OUT = `Left out: the model takes at most ${LIMITS.modelChannels} channels`;

function spreadOver(channels: ChannelChoice[], count: number): ChannelChoice[] {
  const step = Math.ceil(channels.length / count);
  return channels.filter((_, i) => i % step === 0);
}

function usualChannels(used: ChannelChoice[]): ChannelChoice[] {
  const eeg = used.filter(({ kind }) => kind === "eeg");
  const named = eeg.filter(({ label }) => SLEEP_SITES.test(derivationOf(label)?.site ?? ""));
  const hasScalp = named.some(({ role }) => role === "eeg");
  const candidates = [
    ...used.filter(({ kind }) => kind !== "eeg"),
    ...(hasScalp ? named : spreadOver(eeg, UNNAMED_EEG_COUNT)),
  ];
  if (candidates.length <= LIMITS.modelChannels) return candidates;
  return MODALITIES.flatMap((wanted) =>
    spreadOver(
      candidates.filter(({ modality }) => modality === wanted),
      MOST_PER_MODALITY,
    ),
  );
}

/** Where a montage has more channels than the model takes, leaves it those of an ordinary sleep study. */
export function fitToModel(channels: ChannelChoice[]): { channels: ChannelChoice[]; warnings: Warning[] } {
  const used = channels.filter(({ modality }) => modality);
  if (used.length <= LIMITS.modelChannels) return { channels, warnings: [] };
  const kept = new Set(usualChannels(used));
  const brain = used.filter((channel) => kept.has(channel) && channel.modality === "BAS");
  const labels = brain.map(({ label }) => `"${label}"`).join(", ") || "none";
  const message = `${used.length} channels suit the model, and it takes at most ${LIMITS.modelChannels}. It was given ${kept.size}, as in an ordinary sleep study; of the EEG and EOG, ${labels}. Choose others with the channels option.`;
  return {
    channels: channels.map((channel) =>
      channel.modality && !kept.has(channel) ? { ...channel, modality: null, reason: LEFT_OUT } : channel,
    ),
    warnings: [{ code: "too-many-channels", message }],
  };
}
