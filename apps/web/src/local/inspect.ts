import { plainBytes } from "@sleepgate/client";
import type { Edf } from "@sleepgate/edf-core";
import { checkStudy, chooseChannels } from "@sleepgate/psg";
import { type ChannelChoice, type ChannelMap, MODALITIES, type Modality, type RoleMap } from "@sleepgate/schemas";
import { type OpenRecording, openFiles } from "./recording.ts";

/** Reads the headers, joins the files if there are several, and applies the service's own checks. */
export async function openRecording(files: File[]): Promise<OpenRecording> {
  const recording = await openFiles(files, plainBytes);
  checkStudy(recording.edf.header);
  return recording;
}

/** By label, as the API takes them, so channels that share a label share a modality. */
export type Overrides = ReadonlyMap<string, Modality | null>;

export interface ChannelPlan {
  channels: ChannelChoice[];
  /** Left out while the choice is the automatic one, so that the model's own list of labels still counts. */
  map?: ChannelMap;
}

export function planChannels({ header }: Edf, overrides: Overrides, roles?: RoleMap): ChannelPlan {
  const { channels: automatic } = chooseChannels(header.signals, { roles, modelRuns: false });
  if (overrides.size === 0) return { channels: automatic };
  const chosen = new Map([...automatic.map(({ label, modality }) => [label, modality] as const), ...overrides]);
  const map = Object.fromEntries(
    MODALITIES.map((modality) => [modality, [...chosen.keys()].filter((label) => chosen.get(label) === modality)]),
  );
  const { channels } = chooseChannels(header.signals, { map, roles, modelRuns: false });
  return {
    map,
    channels: channels.map((channel, i) => (channel.modality === automatic[i].modality ? automatic[i] : channel)),
  };
}

/** Blanking leaves the channels' texts as they are. This finds the patient's name or code in one. */
export function repeatsIdentity({ header }: Edf): boolean {
  const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]{3,}/gu) ?? [];
  const { name, code, additional } = header.patient;
  // Plain EDF has no subfields, so there the name is somewhere in the rest.
  const identity = new Set(wordsOf([code, ...(name ? [name] : additional)].join(" ")));
  const texts = header.signals.map(({ label, transducer }) => `${label} ${transducer}`);
  return texts.some((text) => wordsOf(text).some((word) => identity.has(word)));
}
