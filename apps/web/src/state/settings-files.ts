import { parseRoles } from "@sleepgate/psg";
import { isSidecarName } from "@sleepgate/scoring";
import { parseJsonObject } from "@sleepgate/tables";
import { bytesOf } from "./draft-scoring.ts";

export type SettingsKind = "labels" | "roles" | "sidecar";

const MOST_BYTES = 2 ** 22;

function isRoles(bytes: Uint8Array): boolean {
  try {
    parseRoles(bytes);
    return true;
  } catch {
    return false;
  }
}

/** What a JSON file says how to read, by its name or else by its content. Null for any other file, such as a list of stages. */
export async function kindOfSettingsFile(file: File): Promise<SettingsKind | null> {
  if (!/\.json$/i.test(file.name) || file.size > MOST_BYTES) return null;
  if (/roles/i.test(file.name)) return "roles";
  const bytes = await bytesOf(file);
  const object = parseJsonObject(bytes);
  if (!object) return /^labels\.json$/i.test(file.name) ? "labels" : null;
  if (isSidecarName(file.name)) return "sidecar";
  return !/labels/i.test(file.name) && isRoles(bytes) ? "roles" : "labels";
}
