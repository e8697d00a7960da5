import { parseFile } from "@sleepgate/analysis/files";
import { type Edf, InputError } from "@sleepgate/edf-core";
import { alignScoring, parseNumbering, readScoring, type ScoringFile, type ScoringOptions } from "@sleepgate/psg";
import type { Scoring } from "@sleepgate/schemas";
import type { Found } from "./find.ts";

/** Where a run's scorings are, and how to read them. */
export interface ScoringChoices extends ScoringOptions {
  /** The lab's scoring of one recording, or a folder of scorings to pair by name. */
  scoring?: string;
}

/** A fault that every night would share is found once, before the first. */
export function checkScoringChoices({ stageNumbers }: ScoringChoices): void {
  if (stageNumbers !== undefined) parseNumbering(stageNumbers);
}

export function loadScoring(path: string, options: ScoringOptions): Promise<ScoringFile> {
  return parseFile(path, (bytes) => readScoring(bytes, options));
}

/** Every file whose change would change the night's scoring. */
export function scoringSources({ scoring }: Found): string[] {
  return scoring ? [scoring] : [];
}

/** The night's scoring on its recording's clock, and the files that it came from. */
export async function scoringOfNight(
  found: Found,
  edf: Edf,
  choices: ScoringChoices,
  warn: (message: string) => void,
): Promise<{ scoring?: Scoring; used: string[] }> {
  const { name, scoring: path, ambiguousScorings } = found;
  if (!path) {
    if (ambiguousScorings.length > 0) {
      warn(`${name}: ${ambiguousScorings.join(" or ")} could be its scoring, so none was used.`);
    } else if (choices.scoring) warn(`${name}: no scoring has its name.`);
    return { used: [] };
  }
  try {
    const file = await loadScoring(path, choices);
    return { scoring: alignScoring(file, (await edf.timeline()).start).scoring, used: [path] };
  } catch (error) {
    // Notes or an oximeter's table may share the recording's name.
    const isNoScoring = error instanceof InputError && error.code === "not-scoring";
    if (!isNoScoring || path === choices.scoring) throw error;
    warn(`${path} holds no stages or events, and was not used.`);
    return { used: [] };
  }
}
