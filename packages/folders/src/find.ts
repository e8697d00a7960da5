import { readdir, realpath, stat } from "node:fs/promises";
import { join, relative, resolve, sep } from "node:path";
import { InputError } from "@sleepgate/edf-core";
import { isRecordingName, isScoringName, pairScoring } from "@sleepgate/psg";
import { readLedger } from "./ledger.ts";

export interface Found {
  path: string;
  /** The same for every spelling of the path. */
  source: string;
  /** For people: the path below the folder that was given, or else as it was typed. */
  name: string;
  /** Given on the command line, as opposed to found in a folder. */
  isNamed: boolean;
  scoring: string | null;
  ambiguousScorings: string[];
}

/** A folder below the given one that could not be listed. */
export interface Unreadable {
  path: string;
  error: unknown;
}

export interface Finds {
  nights: Found[];
  /** One named file, as opposed to a folder or several paths. */
  isSingle: boolean;
  unreadable: Unreadable[];
}

export const isFolder = async (path: string): Promise<boolean> =>
  (await stat(path).catch(() => null))?.isDirectory() ?? false;
const { compare } = new Intl.Collator("en", { numeric: true });

/** Every file at any depth, but for hidden ones and earlier results. Links are followed once. */
async function filesUnder(folder: string, unreadable: Unreadable[], seen = new Set<string>()): Promise<string[]> {
  const real = await realpath(folder);
  if (seen.has(real)) return [];
  seen.add(real);
  const results = new Set((await readLedger(folder)).map((entry) => entry.folder));
  const entries = await readdir(folder, { withFileTypes: true });
  let files: string[] = [];
  for (const entry of entries.sort((a, b) => compare(a.name, b.name))) {
    if (entry.name.startsWith(".") || results.has(entry.name)) continue;
    const path = join(folder, entry.name);
    if (entry.isDirectory() || (entry.isSymbolicLink() && (await isFolder(path)))) {
      try {
        files = files.concat(await filesUnder(path, unreadable, seen));
      } catch (error) {
        unreadable.push({ path, error });
      }
    } else if (entry.isFile() || entry.isSymbolicLink()) files.push(path);
  }
  return files;
}

/** The recordings that `paths` name or hold, each once, with their scorings. */
export async function findNights(paths: string[], scoring?: string): Promise<Finds> {
  const unreadable: Unreadable[] = [];
  const isSingle = paths.length === 1 && !(await isFolder(paths[0]));
  const files: Pick<Found, "path" | "name" | "isNamed">[] = [];
  for (const given of paths) {
    if (!(await isFolder(given))) files.push({ path: given, name: given, isNamed: true });
    else {
      for (const path of await filesUnder(given, unreadable)) {
        const name = (paths.length > 1 ? path : relative(given, path)).replaceAll(sep, "/");
        files.push({ path, name, isNamed: false });
      }
    }
  }
  const hasScoringFolder = scoring !== undefined && (await isFolder(scoring));
  const pool = files.map(({ path }) => path).filter((path) => !hasScoringFolder || isRecordingName(path));
  const offered = hasScoringFolder ? (await filesUnder(scoring, unreadable)).filter(isScoringName) : [];
  const pairs = new Map(
    pairScoring([...new Set([...pool, ...offered].map((path) => resolve(path)))]).map((pair) => [pair.recording, pair]),
  );
  const paired = new Set([...pairs.values()].map((pair) => pair.scoring));

  const nights = new Map<string, Found>();
  for (const file of files) {
    // A shell's *.edf also names the hypnograms.
    const isRecording = file.isNamed ? !paired.has(resolve(file.path)) : isRecordingName(file.path);
    if (!isRecording) continue;
    const source = await realpath(file.path).catch(() => resolve(file.path));
    const pair = pairs.get(resolve(file.path));
    const chosen = hasScoringFolder ? pair?.scoring : (scoring ?? pair?.scoring);
    if (nights.has(source)) continue;
    nights.set(source, { ...file, source, scoring: chosen ?? null, ambiguousScorings: pair?.ambiguous ?? [] });
  }
  if (nights.size === 0) {
    throw new InputError(
      "no-recordings",
      `${paths.join(", ")}: no .edf, .bdf or .rec recording was found. Check the path.`,
    );
  }
  if (scoring !== undefined && !hasScoringFolder && nights.size > 1) {
    const remedy = "Give a folder of scorings, or leave it out to pair the files by name.";
    throw new InputError(
      "scoring-for-many",
      `--scoring names one file, but there are ${nights.size} recordings. ${remedy}`,
    );
  }
  return { nights: [...nights.values()], isSingle, unreadable };
}
