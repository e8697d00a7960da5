import { parseFile } from "@sleepgate/analysis/files";
import { type Edf, InputError, type Timeline } from "@sleepgate/edf-core";
import type { Scoring } from "@sleepgate/schemas";
import {
  type Labels,
  type NightScoring,
  notScoring,
  parseLabels,
  parseNumbering,
  readScorings,
  type ScoringOptions,
  withLabelledAnnotations,
} from "@sleepgate/scoring";
import type { Found } from "./find.ts";
import { findSidecars } from "./sidecars.ts";

/** Where a run's scorings are, and how to read them. */
export interface ScoringChoices extends Omit<ScoringOptions, "labels"> {
  /** The file or files of one recording's scoring, or folders of scorings to pair by name. */
  scoring?: string | string[];
  /** What a lab's own words mean, as in `{ Vaken: "W", Kaffepaus: null }`. Or the path of that as JSON. */
  labels?: Labels | string;
}

type Warn = (message: string) => void;

async function optionsOf({ labels, ...choices }: ScoringChoices): Promise<ScoringOptions> {
  if (labels === undefined) return choices;
  return {
    ...choices,
    labels: typeof labels === "string" ? await parseFile(labels, parseLabels) : parseLabels(labels),
  };
}

/** A fault that every night would share is found once, before the first. */
export async function checkScoringChoices(choices: ScoringChoices): Promise<void> {
  if (choices.stageNumbers !== undefined) parseNumbering(choices.stageNumbers);
  await optionsOf(choices);
}

async function withSidecars(paths: string[]): Promise<string[]> {
  const sidecars = await Promise.all(paths.map(findSidecars));
  return [...new Set([...paths, ...sidecars.flat()])];
}

async function readFiles(paths: string[], choices: ScoringChoices, recording?: Timeline): Promise<NightScoring> {
  const names = await withSidecars(paths);
  const files = await Promise.all(names.map((name) => parseFile(name, (bytes) => ({ name, bytes }))));
  return readScorings(files, await optionsOf(choices), recording);
}

/** Reads files that the user named as one night's scoring. Each must be one. */
export async function loadScoring(
  paths: string | string[],
  choices: ScoringChoices,
  recording?: Timeline,
): Promise<NightScoring> {
  const read = await readFiles([paths].flat(), choices, recording);
  if (read.unread.length > 0) throw notScoring(read.unread[0]);
  return read;
}

/** Every file whose change would change the night's scoring. */
export async function scoringSources({ scorings, nearby }: Found, { labels }: ScoringChoices): Promise<string[]> {
  return [...(await withSidecars([...scorings, ...nearby])), ...(typeof labels === "string" ? [labels] : [])];
}

interface Used {
  scoring?: Scoring;
  /** The files that it came from. */
  used: string[];
}

const isNoScoring = (error: unknown): boolean => error instanceof InputError && error.code === "not-scoring";

/** Notes or an oximeter's table may share the recording's name. */
async function readPaired(paths: string[], choices: ScoringChoices, recording: Timeline, warn: Warn): Promise<Used> {
  const { scoring, unread } = await readFiles(paths, choices, recording).catch((error: unknown) => {
    if (isNoScoring(error)) return { scoring: undefined, unread: paths };
    throw error;
  });
  for (const path of unread) warn(`${path} holds no stages or events, and was not used.`);
  return { scoring, used: paths.filter((path) => !unread.includes(path)) };
}

/** Of the files in a recording's own folder, the one that is a scoring, if just one is. */
async function readNearby(
  { name, nearby }: Found,
  choices: ScoringChoices,
  recording: Timeline,
  warn: Warn,
): Promise<Used> {
  const readable: Used[] = [];
  for (const path of nearby) {
    try {
      readable.push({ scoring: (await readFiles([path], choices, recording)).scoring, used: [path] });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!isNoScoring(error)) warn(`${error.message} It was not used as the scoring of ${name}.`);
    }
  }
  const paths = readable.flatMap(({ used }) => used);
  if (paths.length > 1) warn(`${name}: ${paths.join(" or ")} could be its scoring, so none was used.`);
  if (paths.length === 1)
    warn(`${name}: no scoring has its name, so ${paths[0]} was used, the only one in its folder.`);
  return paths.length === 1 ? readable[0] : { used: [] };
}

async function readFound(found: Found, choices: ScoringChoices, recording: Timeline, warn: Warn): Promise<Used> {
  const { name, scorings, areScoringsNamed, ambiguousScorings } = found;
  if (areScoringsNamed) return { scoring: (await loadScoring(scorings, choices, recording)).scoring, used: scorings };
  if (scorings.length > 0) return readPaired(scorings, choices, recording, warn);
  const nearby = await readNearby(found, choices, recording, warn);
  if (ambiguousScorings.length > 0) {
    warn(`${name}: ${ambiguousScorings.join(" or ")} could be its scoring, so none was used.`);
  } else if (choices.scoring?.length && !nearby.scoring) warn(`${name}: no scoring has its name.`);
  return nearby;
}

/** The night's scoring on its recording's clock, and the files that it came from. */
export async function scoringOfNight(found: Found, edf: Edf, choices: ScoringChoices, warn: Warn): Promise<Used> {
  const recording = await edf.timeline();
  const { scoring, used } = await readFound(found, choices, recording, warn);
  return { scoring: withLabelledAnnotations(scoring, recording, (await optionsOf(choices)).labels), used };
}
