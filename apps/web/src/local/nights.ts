// The user's files, put together as the command would put a folder's.
import { byteSource } from "@sleepgate/edf-core";
import { findNights, type StudyFile } from "@sleepgate/nights";
import type { NamedFile, ScoringOptions } from "@sleepgate/scoring";

export interface NightOfFiles {
  id: string;
  /** With the files that their headers name. */
  recordings: File[];
  scorings: File[];
  /** What is wrong with a file that is meant to be a recording. */
  fault?: string;
}

export interface SortedFiles {
  nights: NightOfFiles[];
  unused: { file: File; reason: string; mayBeScoring?: boolean }[];
  warnings: string[];
}

export const bytesOf = async (file: Blob): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());
export const named = async (file: File): Promise<NamedFile> => ({ name: file.name, bytes: await bytesOf(file) });

/** A browser hides folders. Files of one name must come from different ones, and are kept apart as if they did. */
function byPath(files: File[]): Map<string, File> {
  const namesakes = Map.groupBy(files, ({ name }) => name);
  return new Map(
    files.map((file, at) => [namesakes.get(file.name)?.length === 1 ? file.name : `#${at}/${file.name}`, file]),
  );
}

/** `sidecars` are the BIDS files that explain tables of events. */
export async function sortIntoNights(
  files: File[],
  scoring: ScoringOptions = {},
  sidecars: File[] = [],
): Promise<SortedFiles> {
  const paths = byPath(files);
  const filesAt = (some: string[]): File[] => some.flatMap((path) => paths.get(path) ?? []);
  const studyFile = (path: string, file: File): StudyFile => ({
    path,
    open: async () => byteSource(file),
    beside: async (name) => filesAt([name]).map((other) => studyFile(name, other))[0] ?? null,
  });
  const studyFiles = Array.from(paths, ([path, file]) => studyFile(path, file));
  const { nights, unused, warnings } = await findNights(studyFiles, {
    scoring,
    sidecarsOf: () => Promise.all(sidecars.map(named)),
    nameOf: (path) => paths.get(path)?.name ?? path,
  });
  return {
    nights: nights.map((night) => ({
      ...night,
      recordings: filesAt([...night.recordings, ...night.companions]),
      scorings: filesAt(night.scorings),
    })),
    unused: unused.flatMap(({ file: path, ...why }) => filesAt([path]).map((file) => ({ file, ...why }))),
    warnings,
  };
}
