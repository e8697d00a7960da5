import { type JoinedRecording, parseFile } from "@sleepgate/analysis/files";
import type { Timeline } from "@sleepgate/edf-core";
import { readNightScoring } from "@sleepgate/nights";
import type { Scoring } from "@sleepgate/schemas";
import {
  type Labels,
  type NamedFile,
  type NightScoring,
  notScoring,
  parseLabels,
  parseNumbering,
  readScorings,
  type ScoringOptions,
  timeOf,
  withLabelledAnnotations,
} from "@sleepgate/scoring";
import type { Found } from "./found.ts";
import { Sidecars } from "./sidecars.ts";

/** Where a run's scorings are, and how to read them. */
export interface ScoringChoices extends Omit<ScoringOptions, "labels"> {
  /** The file or files of one recording's scoring, or folders of scorings to pair by name. */
  scoring?: string | string[];
  /** What a lab's own words mean, as in `{ Vaken: "W", Kaffepaus: null }`. Or the path of that as JSON. */
  labels?: Labels | string;
}

export async function scoringOptionsOf({ labels, ...choices }: ScoringChoices): Promise<ScoringOptions> {
  if (labels === undefined) return choices;
  return {
    ...choices,
    labels: typeof labels === "string" ? await parseFile(labels, parseLabels) : parseLabels(labels),
  };
}

/** A fault that every night would share is found once, before the first. */
export async function checkScoringChoices(choices: ScoringChoices): Promise<void> {
  if (choices.stageNumbers !== undefined) parseNumbering(choices.stageNumbers);
  await scoringOptionsOf(choices);
}

export const readNamed = (name: string): Promise<NamedFile> => parseFile(name, (bytes) => ({ name, bytes }));

async function sidecarsOfAll(paths: string[], sidecars: Sidecars): Promise<string[]> {
  const all = await Promise.all(paths.map((path) => sidecars.ofScoring(path)));
  return [...new Set(all.flat())].filter((path) => !paths.includes(path));
}

/** Reads files that the user named as one night's scoring. Each must be one. */
export async function loadScoring(
  paths: string | string[],
  choices: ScoringChoices,
  recording?: Timeline,
): Promise<NightScoring> {
  const named = [...new Set([paths].flat())];
  const files = await Promise.all([...named, ...(await sidecarsOfAll(named, new Sidecars()))].map(readNamed));
  const read = await readScorings(files, await scoringOptionsOf(choices), recording);
  if (read.unread.length > 0) throw notScoring(read.unread[0]);
  return read;
}

/** Every file whose change would change the night's scoring. */
export async function scoringSources(
  { scorings }: Found,
  { labels }: ScoringChoices,
  sidecars: Sidecars,
): Promise<string[]> {
  return [...scorings, ...(await sidecarsOfAll(scorings, sidecars)), ...(typeof labels === "string" ? [labels] : [])];
}

/** The night's scoring on its recording's clock. Each of its files must be one. */
export async function scoringOfNight(
  { recordings, scorings }: Found,
  { edf, parts }: JoinedRecording,
  choices: ScoringChoices,
  sidecars: Sidecars,
): Promise<Scoring | undefined> {
  const timeline = await timeOf(edf);
  const options = await scoringOptionsOf(choices);
  const files = await Promise.all([...scorings, ...(await sidecarsOfAll(scorings, sidecars))].map(readNamed));
  const read = await readNightScoring(files, { timeline, paths: recordings, parts }, options);
  if (read?.unread.length) throw notScoring(read.unread[0]);
  return withLabelledAnnotations(read?.scoring, timeline, options.labels);
}
