// Each of a study's files, with what it is.
import { foldersOf } from "@sleepgate/scoring";
import { mapSomeAtOnce } from "../at-once.ts";
import { companionsIn, type Identified, identify, type RecordingFacts } from "../identify.ts";
import { bareNameOf, nightKeyOf } from "../names.ts";
import type { StudyFile } from "../night.ts";
import { Documents, type ReadingOptions } from "../pair/documents.ts";
import { usualReadingOf } from "../pair/scoring-names.ts";

export interface SortedFile extends StudyFile {
  identified: Identified;
}

export const factsIn = (files: SortedFile[]): RecordingFacts[] =>
  files.flatMap(({ identified }) => (identified.kind === "recording" ? identified.facts : []));

async function sortOne(file: StudyFile, options: ReadingOptions): Promise<SortedFile> {
  const identified = await identify(file);
  if (identified.kind !== "document" || identified.fault === undefined) return { ...file, identified };
  const { verdict } = await new Documents([file], options).survey(file.path);
  return { ...file, identified: verdict === "scoring" ? identified : { kind: "faulty", fault: identified.fault } };
}

/** Some programs write a scoring as EDF+ with a signal or two. It has annotations, a scoring's name, and far less in it. */
function withThinScorings(files: SortedFile[]): SortedFile[] {
  const fullest = new Map<string, number>();
  for (const { path, samplesPerSecond } of factsIn(files)) {
    const key = nightKeyOf(bareNameOf(path));
    fullest.set(key, Math.max(fullest.get(key) ?? 0, samplesPerSecond));
  }
  return files.map((file) => {
    const [facts] = factsIn([file]);
    if (!facts?.hasAnnotations) return file;
    const { key } = usualReadingOf(file.path);
    const isThin = key !== nightKeyOf(bareNameOf(file.path)) && 2 * facts.samplesPerSecond < (fullest.get(key) ?? 0);
    return isThin ? { ...file, identified: { kind: "document", isEdf: true } } : file;
  });
}

/** PhysioNet has a header for a night's ECG, one for its breathing, and one for both. The last is the night. */
function withoutLesserHeaders(files: SortedFile[]): SortedFile[] {
  const dataOf = ({ identified }: SortedFile): string[] =>
    identified.kind === "recording" ? companionsIn(identified) : [];
  const users = Map.groupBy(
    files.flatMap((file) => dataOf(file).map((path) => ({ path, file }))),
    ({ path }) => path,
  );
  return files.map((file) => {
    const own = dataOf(file);
    const others = (users.get(own[0]) ?? []).map((user) => dataOf(user.file));
    const isLesser = others.some((data) => data.length > own.length && own.every((path) => data.includes(path)));
    return isLesser
      ? { ...file, identified: { kind: "other", reason: "Another header names the same signal files, and more." } }
      : file;
  });
}

/** Beside its recordings, a BIDS data set may keep the same nights as they came, and as they were processed. */
function withoutBidsCopies(files: SortedFile[]): SortedFile[] {
  const rootOf = (path: string, folder: RegExp): string | undefined => {
    const folders = foldersOf(path);
    const at = folders.findIndex((name) => folder.test(name));
    return at < 0 ? undefined : folders.slice(0, at).join("/");
  };
  const roots = new Set(factsIn(files).flatMap(({ path }) => rootOf(path, /^sub-[a-z\d]+$/i) ?? []));
  const reason = "It is among a BIDS data set's sources or derivatives. To analyse those, name their folder alone.";
  return files.map((file) => {
    const root = rootOf(file.path, /^(sourcedata|derivatives)$/);
    const isCopy = file.identified.kind === "recording" && root !== undefined && roots.has(root);
    return isCopy ? { ...file, identified: { kind: "other", reason } } : file;
  });
}

export async function sortFiles(files: StudyFile[], options: ReadingOptions): Promise<SortedFile[]> {
  const sorted = await mapSomeAtOnce(files, (file) => sortOne(file, options));
  return withoutBidsCopies(withoutLesserHeaders(withThinScorings(sorted)));
}
