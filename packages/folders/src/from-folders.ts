// The nights among files and folders.
import { realpath } from "node:fs/promises";
import { basename, relative, resolve, sep } from "node:path";
import { InputError } from "@sleepgate/edf-core";
import { findNights, type NightFiles, type PeopleTable, peopleAt } from "@sleepgate/nights";
import { filesUnder, isFolder, studyFile, type Unreadable, withoutResults } from "./files.ts";
import type { Finds, Found } from "./found.ts";
import { readNamed, scoringOptionsOf } from "./scorings.ts";
import type { Search } from "./search.ts";
import type { Sidecars } from "./sidecars.ts";

interface Listed {
  /** As it can be opened. */
  path: string;
  /** For people. */
  name: string;
  isNamed: boolean;
}

/** By their whole paths. */
async function listAll(paths: string[], unreadable: Unreadable[]): Promise<Map<string, Listed>> {
  const listed = new Map<string, Listed>();
  for (const given of paths) {
    const isNamed = !(await isFolder(given));
    for (const path of isNamed ? [given] : await filesUnder(given, unreadable)) {
      const name = isNamed ? given : (paths.length > 1 ? path : relative(given, path)).replaceAll(sep, "/");
      if (!listed.has(resolve(path))) listed.set(resolve(path), { path, name, isNamed });
    }
  }
  return listed;
}

/** `--scoring` gives folders to look in, or else the files of one night. */
async function splitScoringChoice(choice: string | string[] = []): Promise<{ folders: string[]; files: string[] }> {
  const given = [...new Set([choice].flat())];
  const areFolders = await Promise.all(given.map(isFolder));
  if (areFolders.every(Boolean)) return { folders: given, files: [] };
  if (!areFolders.includes(true)) return { folders: [], files: given };
  throw new InputError("scoring-for-many", "--scoring names both files and folders. Give one or the other.");
}

/** A recording that several links lead to is one night. */
async function withSources(nights: Omit<Found, "sources">[]): Promise<Found[]> {
  const bySource = new Map<string, Found>();
  for (const night of nights) {
    const sources = await sourcesOf(night.recordings);
    if (!bySource.has(sources[0])) bySource.set(sources[0], { ...night, sources });
  }
  return [...bySource.values()];
}

export const sourcesOf = (paths: string[]): Promise<string[]> =>
  Promise.all(paths.map((path) => realpath(path).catch(() => resolve(path))));

async function sidecarsIn(nights: NightFiles[], sidecars: Sidecars): Promise<(string | undefined)[]> {
  const paths: (string | undefined)[] = [];
  for (const { recordings, scorings } of nights) {
    paths.push(await sidecars.ofRecording(recordings[0]));
    for (const scoring of scorings) paths.push(...(await sidecars.ofScoring(scoring)));
  }
  return paths;
}

/** The nights that the search's paths name or hold, each once, with their scorings. */
export async function nightsInFolders(
  search: Search,
  isOneNight: boolean,
  sidecars: Sidecars,
  people?: PeopleTable,
): Promise<Finds> {
  const { paths, demographics, scorings: choices } = search;
  const unreadable: Unreadable[] = [];
  const scoring = await splitScoringChoice(choices.scoring);
  const listed = await listAll(paths, unreadable);
  const elsewhere = await listAll(scoring.folders, unreadable);
  const shown = (path: string): Listed =>
    listed.get(path) ?? elsewhere.get(path) ?? { path, name: relative(".", path), isNamed: false };
  const found = await findNights(withoutResults([...listed.keys()]).map(studyFile), {
    isOneNight,
    peopleOf: people && ((parts) => peopleAt(people, parts, { idColumn: search.idColumn })),
    scoringFiles: [choices.scoring ?? []].flat().length > 0 ? [...elsewhere.keys()].map(studyFile) : undefined,
    scoringFolder: scoring.folders.length === 1 ? resolve(scoring.folders[0]) : undefined,
    scoring: await scoringOptionsOf(choices),
    sidecarsOf: async (path) => Promise.all((await sidecars.ofScoring(path)).map(readNamed)),
    nameOf: (path) => shown(path).name,
  });

  const settings = [demographics, choices.labels, ...scoring.files].flatMap((path) =>
    typeof path === "string" ? resolve(path) : [],
  );
  const accountedFor = new Set([...settings, ...(await sidecarsIn(found.nights, sidecars))]);
  // A folder of scorings serves other nights too, so what is left of it is no news to a lone recording.
  const left = found.unused.filter(({ file }) => !accountedFor.has(file) && !isOneNight);
  const nights = await withSources(
    found.nights.map((night) => {
      const { name, isNamed } = shown(night.recordings[0]);
      const recordings = night.recordings.map((path) => shown(path).path);
      const scorings = scoring.files.length > 0 ? scoring.files : night.scorings;
      return { ...night, name, isNamed, recordings, scorings };
    }),
  );
  if (scoring.files.length > 0 && nights.length > 1) {
    const remedy = "Give a folder of scorings, or leave it out to pair the files by name.";
    throw new InputError(
      "scoring-for-many",
      `--scoring names one night's scoring, but there are ${nights.length} recordings. ${remedy}`,
    );
  }
  const unused = left.map(({ file, reason }) => ({ file: shown(file).path, reason }));
  const ignored = left
    .filter(({ file }) => shown(file).isNamed)
    .map(({ file, reason }) => `${shown(file).name} was not used. ${reason}`);
  const unscored = scoring.folders.length > 0 ? nights.filter(({ scorings }) => scorings.length === 0) : [];
  const participants = people ? [] : unused.filter(({ file }) => basename(file) === "participants.tsv");
  const unread = participants.map(
    ({ file }) => `${file} was not read. For its ages and sexes, give it as --demographics.`,
  );
  const warnings = [
    ...found.warnings,
    ...ignored,
    ...unread,
    ...unscored.map(({ name }) => `${name}: no scoring has its name.`),
  ];
  return { nights, unused, unreadable, notes: [], warnings };
}
