import type { ScoredEventType } from "@sleepgate/schemas";

/** For people, and for the saved files: each is a wording that the scoring readers know. */
export const EVENT_NAMES: Record<ScoredEventType, string> = {
  "obstructive-apnea": "Obstructive apnea",
  "central-apnea": "Central apnea",
  "mixed-apnea": "Mixed apnea",
  apnea: "Apnea",
  hypopnea: "Hypopnea",
  rera: "RERA",
  arousal: "Arousal",
  desaturation: "Desaturation",
  "limb-movement": "Limb movement",
};

/** Events of one family are scored on the same channels, and two of them that overlap are one event. */
export type EventFamily = "breathing" | "arousal" | "desaturation" | "limb-movement";

export function familyOf(type: ScoredEventType): EventFamily {
  return type === "arousal" || type === "desaturation" || type === "limb-movement" ? type : "breathing";
}
