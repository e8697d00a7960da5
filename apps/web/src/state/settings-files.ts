import { signal } from "@preact/signals";
import { channelsFileOf, isChannelsName } from "@sleepgate/nights";
import { parseRoles } from "@sleepgate/psg";
import { isSidecarName } from "@sleepgate/scoring";
import { parseJsonObject } from "@sleepgate/tables";
import { bytesOf } from "../local/nights.ts";
import { openDrafts } from "./drafts.ts";

export type SettingsKind = "labels" | "roles" | "sidecar" | "channels";

/** A lab's labels and roles, and a data set's sidecars, serve every recording until they are discarded. */
export const settingsFiles = signal<{ kind: SettingsKind; file: File }[]>([]);

const MOST_BYTES = 2 ** 22;

function isRoles(bytes: Uint8Array): boolean {
  try {
    parseRoles(bytes);
    return true;
  } catch {
    return false;
  }
}

/** What a file says how to read, by its name or else by its content. Null for any other file, such as a list of stages. */
async function kindOfSettingsFile(file: File): Promise<SettingsKind | null> {
  if (isChannelsName(file.name)) return "channels";
  if (!/\.json$/i.test(file.name) || file.size > MOST_BYTES) return null;
  if (/roles/i.test(file.name)) return "roles";
  const bytes = await bytesOf(file);
  const object = parseJsonObject(bytes);
  if (!object) return /^labels\.json$/i.test(file.name) ? "labels" : null;
  if (isSidecarName(file.name)) return "sidecar";
  return !/labels/i.test(file.name) && isRoles(bytes) ? "roles" : "labels";
}

export const settingsOf = (wanted: SettingsKind): File[] =>
  settingsFiles.value.filter(({ kind }) => kind === wanted).map(({ file }) => file);

/** Keeps the files that say how to read others, and gives back the rest. */
export async function withoutSettings(files: File[]): Promise<File[]> {
  const rest: File[] = [];
  for (const file of files) {
    const kind = await kindOfSettingsFile(file).catch(() => null);
    const isReplaced = (other: { kind: SettingsKind; file: File }): boolean =>
      other.kind === kind && (kind === "labels" || kind === "roles" || other.file.name === file.name);
    if (kind) settingsFiles.value = [...settingsFiles.value.filter((other) => !isReplaced(other)), { kind, file }];
    else rest.push(file);
  }
  return rest;
}

export function applySettings(): void {
  const tables = settingsOf("channels");
  for (const draft of openDrafts()) {
    void draft.scoring.change({ labels: settingsOf("labels")[0] ?? null, sidecars: settingsOf("sidecar") });
    const channels = channelsFileOf(
      draft.files[0].name,
      tables.map(({ name }) => name),
    );
    void draft.useRoles(
      settingsOf("roles")[0],
      tables.find(({ name }) => name === channels),
    );
  }
}

export function discardSettings(file: File): void {
  settingsFiles.value = settingsFiles.value.filter((other) => other.file !== file);
  applySettings();
}
