// Whether a file is a scoring, and of what, by its content.
import { hasEdfSignature, InputError } from "@sleepgate/edf-core";
import { BreathingEventType, type Scoring } from "@sleepgate/schemas";
import { decodeText } from "@sleepgate/tables";
import { type NamedFile, partsOf } from "./night.ts";
import type { ScoringOptions } from "./options.ts";
import { hasScoringRoot } from "./readers/xml.ts";

/** What a scoring holds, such as "stages", "breathing" or "arousal". Two files that hold the same are two scorings. */
export type Holdings = Set<string>;

export type Survey =
  | { verdict: "scoring"; holds: Holdings }
  /** Laid out as a scoring, with nothing in it that is understood. */
  | { verdict: "empty"; hasUnknownLabels: boolean }
  | { verdict: "faulty"; error: InputError }
  | { verdict: "other" };

/** Enough for a title, a header and some rows. */
const GLANCED_LINES = 25;
const GLANCED_BYTES = 2 ** 13;

function holdingsOf({ stages, events, positions, spindles, lightsOff, lightsOn, complete }: Scoring): string[] {
  const kinds = events.map(({ type }) => (BreathingEventType.safeParse(type).success ? "breathing" : type));
  const has = { stages: stages.length > 0, positions, spindles, lights: (lightsOff ?? lightsOn) !== null, complete };
  return [...kinds, ...Object.entries(has).flatMap(([name, isThere]) => (isThere ? name : []))];
}

/** Reads a whole file to say what it is. `sidecars` are the BIDS files that may explain it. */
export async function surveyScoring(file: NamedFile, sidecars: NamedFile[], options: ScoringOptions): Promise<Survey> {
  try {
    const parts = await partsOf(file, sidecars, options);
    const holds = new Set(parts.flatMap(({ scoring }) => holdingsOf(scoring)));
    if (holds.size > 0) return { verdict: "scoring", holds };
    const hasUnknownLabels = parts.some(({ unknownLabels }) => unknownLabels.length > 0);
    return hasUnknownLabels || parts.some(({ program }) => program)
      ? { verdict: "empty", hasUnknownLabels }
      : { verdict: "other" };
  } catch (error) {
    // Such a file is a scoring, and is read once its recording gives the rate.
    if (error instanceof InputError && error.code === "no-rate")
      return { verdict: "scoring", holds: new Set(["stages"]) };
    if (error instanceof InputError) return { verdict: "faulty", error };
    throw error;
  }
}

/** Whether a file's first lines already show it to be a scoring. It takes a fraction of the time of reading them all. */
export async function beginsAsScoring(
  file: NamedFile,
  sidecars: NamedFile[],
  options: ScoringOptions,
): Promise<boolean> {
  if (hasEdfSignature(file.bytes)) return false;
  const text = decodeText(file.bytes.subarray(0, GLANCED_BYTES));
  if (/^\s*</.test(text)) return hasScoringRoot(text);
  const top = text.split("\n", GLANCED_LINES + 1).slice(0, -1);
  const { verdict } = await surveyScoring(
    { ...file, bytes: new TextEncoder().encode(top.join("\n")) },
    sidecars,
    options,
  );
  return verdict === "scoring";
}
