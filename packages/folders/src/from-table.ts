// The nights in a table of nights. Its paths are relative to it.
import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { basename, dirname, isAbsolute, join } from "node:path";
import { parseFile } from "@sleepgate/analysis/files";
import { InputError } from "@sleepgate/edf-core";
import { identify, type NightsTable, readNightsTable } from "@sleepgate/nights";
import { isFolder, studyFile } from "./files.ts";
import type { Finds, Found } from "./found.ts";
import { sourcesOf } from "./from-folders.ts";

/** Null unless the file is one, which its content decides. */
export async function tableAt(path: string): Promise<NightsTable | null> {
  if (await isFolder(path)) return null;
  const identified = await identify(studyFile(path));
  return identified.kind === "document" && !identified.isEdf ? parseFile(path, readNightsTable) : null;
}

/** A table may have been typed on Windows, and reading it has evened out its spaces and accents, as a disk does not. */
async function onDisk(path: string): Promise<string> {
  if (existsSync(path) || dirname(path) === path) return path;
  if (path.includes("\\") && process.platform !== "win32") return onDisk(path.replaceAll("\\", "/"));
  const folder = await onDisk(dirname(path));
  const names = await readdir(folder).catch((): string[] => []);
  const alike = names.filter((name) => name.normalize("NFKC") === basename(path));
  return join(folder, alike.length === 1 ? alike[0] : basename(path));
}

export async function nightsInTable(path: string, table: NightsTable, scoring: string | string[] = []): Promise<Finds> {
  if ([scoring].flat().length > 0) {
    throw new InputError(
      "usage",
      `${path} is a table of nights, which says what each night's scoring is. Leave out --scoring.`,
    );
  }
  const locate = (paths: string[]): Promise<string[]> =>
    Promise.all(paths.map((each) => onDisk(isAbsolute(each) ? each : join(dirname(path), each))));
  const nights: Found[] = [];
  const faults = table.warnings.map(({ message }) => message);
  for (const { line, ...night } of table.nights) {
    const recordings = await locate(night.recordings);
    const scorings = await locate(night.scorings);
    const [missing] = [...recordings, ...scorings].filter((each) => !existsSync(each));
    if (missing) faults.push(`Line ${line} names ${missing}, which is not there.`);
    nights.push({
      ...night,
      name: night.recordings[0],
      recordings,
      sources: await sourcesOf(recordings),
      scorings,
    });
  }
  const bySource = Map.groupBy(nights, ({ sources }) => sources[0]);
  for (const night of nights) {
    night.isRepeated = (bySource.get(night.sources[0])?.length ?? 0) > 1;
    night.isIdGiven ||= night.isRepeated;
  }
  return { nights, unused: [], unreadable: [], notes: [], warnings: faults.map((fault) => `${path}: ${fault}`) };
}
