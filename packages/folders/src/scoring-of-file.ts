import type { Edf } from "@sleepgate/edf-core";
import type { Scoring } from "@sleepgate/schemas";
import { findNights } from "./find.ts";
import { type ScoringChoices, scoringOfNight } from "./scorings.ts";

/** The scoring that an analysis of this one recording would use. */
export async function scoringOfFile(
  recordingPath: string,
  edf: Edf,
  choices: ScoringChoices,
  warn: (message: string) => void,
): Promise<Scoring | undefined> {
  const { nights } = await findNights([recordingPath], choices.scoring);
  return (await scoringOfNight(nights[0], edf, choices, warn)).scoring;
}
