import { readdir, realpath, stat } from "node:fs/promises";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { InputError } from "@sleepgate/edf-core";
import { isRecordingName, isScoringName, type Pairing, pairScoring } from "@sleepgate/nights";
import { readLedger } from "./ledger.ts";

export interface Found {
  path: string;
  /** The same for every spelling of the path. */
  source: string;
  /** For people: the path below the folder that was given, or else as it was typed. */
  name: string;
  /** Given on the command line, as opposed to found in a folder. */
  isNamed: boolean;
  scorings: string[];
  /** Given with `--scoring`, as opposed to paired by name. */
  areScoringsNamed: boolean;
  ambiguousScorings: string[];
  /** Where it has no scoring by name and a folder to itself: the files there that could be one. */
  nearby: string[];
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

/** What Sleepgate wrote is no lab's scoring, though `hypnogram.csv` and `events.csv` could pass for one. */
function withoutResults(paths: string[]): string[] {
  const results = new Set(paths.filter((path) => basename(path) === "result.json").map(dirname));
  const isOurs = (path: string): boolean =>
    /^(summary|features)\.csv$/.test(basename(path)) ||
    (results.has(dirname(path)) &&
      /^((hypnogram|events|conditions|beats|spindles|slow-waves)\.csv|annotations\.edf)$/.test(basename(path)));
  return paths.filter((path) => !isOurs(path));
}

/** Each recording's pairing by its whole path, and the files that `given` names outright. */
async function findScorings(
  paths: string[],
  given: string[],
  unreadable: Unreadable[],
): Promise<{ pairs: Map<string, Pairing>; named: string[] }> {
  const folders: string[] = [];
  for (const path of given) if (await isFolder(path)) folders.push(path);
  const named = [...new Set(given)].filter((path) => !folders.includes(path));
  if (folders.length > 0 && named.length > 0) {
    throw new InputError("scoring-for-many", "--scoring names both files and folders. Give one or the other.");
  }
  const recordings = paths.filter(isRecordingName).map((path) => resolve(path));
  const pool = folders.length > 0 ? [] : [...paths];
  for (const folder of folders) pool.push(...(await filesUnder(folder, unreadable)));
  const offered = withoutResults(pool.map((path) => resolve(path))).filter(isScoringName);
  const pairs = pairScoring([...new Set([...recordings, ...offered])]);
  if (pairs.length === 1 && folders.length === 1 && pairs[0].scorings.length === 0) {
    // A folder given for a lone recording is that night's own, whatever its files are called.
    const [asIfInside] = pairScoring([resolve(folders[0], basename(recordings[0])), ...offered]);
    pairs[0] = { ...asIfInside, recording: recordings[0] };
  }
  return { pairs: new Map(pairs.map((pair) => [pair.recording, pair])), named };
}

/** The recordings that `paths` name or hold, each once, with their scorings. */
export async function findNights(paths: string[], scoring?: string | string[]): Promise<Finds> {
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
  const { pairs, named } = await findScorings(
    files.map(({ path }) => path),
    [scoring ?? []].flat(),
    unreadable,
  );
  const paired = new Set([...pairs.values()].flatMap((pair) => pair.scorings));

  const nights = new Map<string, Found>();
  for (const file of files) {
    // A shell's *.edf also names the hypnograms.
    const isRecording = file.isNamed ? !paired.has(resolve(file.path)) : isRecordingName(file.path);
    if (!isRecording) continue;
    const source = await realpath(file.path).catch(() => resolve(file.path));
    if (nights.has(source)) continue;
    const { scorings = [], ambiguous = [], nearby = [] } = pairs.get(resolve(file.path)) ?? {};
    const areScoringsNamed = named.length > 0;
    nights.set(source, {
      ...file,
      source,
      scorings: areScoringsNamed ? named : scorings,
      areScoringsNamed,
      ambiguousScorings: ambiguous,
      nearby: areScoringsNamed ? [] : nearby,
    });
  }
  if (nights.size === 0) {
    throw new InputError(
      "no-recordings",
      `${paths.join(", ")}: no .edf, .bdf or .rec recording was found. Check the path.`,
    );
  }
  if (named.length > 0 && nights.size > 1) {
    const remedy = "Give a folder of scorings, or leave it out to pair the files by name.";
    throw new InputError(
      "scoring-for-many",
      `--scoring names one night's scoring, but there are ${nights.size} recordings. ${remedy}`,
    );
  }
  return { nights: [...nights.values()], isSingle, unreadable };
}
