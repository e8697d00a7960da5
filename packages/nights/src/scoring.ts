// Reads the scoring files of a night that may be joined from several recordings.
import { InputError, type Timeline } from "@sleepgate/edf-core";
import type { Span } from "@sleepgate/schemas";
import { type NamedFile, type NightScoring, readScorings, type ScoringOptions } from "@sleepgate/scoring";
import { isCardFile } from "./group/resmed.ts";
import { bareNameOf, nightKeyOf } from "./names.ts";
import { readingsOf } from "./pair/scoring-names.ts";

/** A night's recording, with the path of each of its files and where that lies in it. */
export interface ScoredRecording {
  timeline: Timeline;
  paths: string[];
  parts: Span[];
}

/** A scoring that is named after one of the files counts from that file's start. The first's may be the whole night's. */
function withinParts(files: NamedFile[], { paths, parts }: ScoredRecording): NamedFile[] {
  const keys = paths.map((path) => nightKeyOf(bareNameOf(path)));
  const placed = files.map((file) => {
    const named = readingsOf(file.name).find(({ key }) => keys.includes(key));
    return { ...file, within: named && parts[keys.indexOf(named.key)] };
  });
  return placed.some(({ within }) => within && within.onset > 0) ? placed : files;
}

/** The night's scoring on its recording's clock. Null if there are no files, or only a CPAP's that flagged nothing. */
export async function readNightScoring(
  files: NamedFile[],
  recording: ScoredRecording,
  options: ScoringOptions,
): Promise<NightScoring | null> {
  try {
    return await readScorings(withinParts(files, recording), options, recording.timeline);
  } catch (error) {
    const isEmpty = error instanceof InputError && error.code === "not-scoring";
    if (isEmpty && files.every(({ name }) => isCardFile(name))) return null;
    throw error;
  }
}
