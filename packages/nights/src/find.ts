// From a heap of files to nights.
import { baseNameOf } from "@sleepgate/scoring";
import { describeNearMiss, type PeopleOf } from "./group/near-misses.ts";
import { asOneNight, groupFiles, type Unpaired } from "./group/nights.ts";
import { sortFiles } from "./group/sort.ts";
import { companionsIn } from "./identify.ts";
import { bareNameOf, uniqueNames } from "./names.ts";
import type { NightFiles, StudyFile, UnusedFile } from "./night.ts";
import type { Subject } from "./pair/offers.ts";
import { type PairOptions, pairScorings } from "./pair/pair.ts";

export interface FindOptions extends PairOptions {
  /** Files to look among for the scorings, in place of those beside the recordings. */
  scoringFiles?: StudyFile[];
  /** The folder of those files. If there is only one night, it is that night's own, whatever its files are called. */
  scoringFolder?: string;
  /** The user has said that all the files are one night's recording. */
  isOneNight?: boolean;
  /** Asked once, of the files that would be joined. Those of different people are then not. */
  peopleOf?: PeopleOf;
}

/** Every file is in a night or unused. Both are in the order of the files. */
export interface Found {
  nights: NightFiles[];
  unused: UnusedFile[];
  /** What was guessed, or left undone for want of a good guess. */
  warnings: string[];
}

function subjectOf({ name, recordings }: Unpaired, folder?: string): Subject {
  const paths = recordings.map((path) => (folder === undefined ? path : `${folder}/${baseNameOf(path)}`));
  if (paths.length === 1) return { path: paths[0], partPaths: [] };
  const whole = `${paths[0].slice(0, -baseNameOf(paths[0]).length)}${name}.edf`;
  return { path: paths.find((path) => bareNameOf(path) === name) ?? whole, partPaths: paths };
}

/**
 * Sorts files into nights. A file's bytes say whether it is a recording, a scoring or neither, and its name says which
 * night it belongs to. Only headers and scorings are read.
 *
 * @example
 * const { nights, unused } = await findNights(files);
 */
export async function findNights(files: StudyFile[], options: FindOptions = {}): Promise<Found> {
  const { scoringFiles, scoringFolder, isOneNight, nameOf = (path: string): string => path } = options;
  const places = new Map([...files, ...(scoringFiles ?? [])].map(({ path }, at) => [path, at]));
  const inOrder = (a: string, b: string): number => (places.get(a) ?? 0) - (places.get(b) ?? 0);

  const sorted = await sortFiles([...files, ...(scoringFiles ?? [])], options);
  const companionsOf = new Map(sorted.map(({ path, identified }) => [path, companionsIn(identified)]));
  const companions = new Set([...companionsOf.values()].flat());
  const own = sorted
    .slice(0, files.length)
    .filter(({ path }) => !companions.has(path) || companionsOf.get(path)?.length);
  const grouped = isOneNight ? asOneNight(own) : groupFiles(own, options.peopleOf);
  const unpaired = grouped.nights.toSorted((a, b) => inOrder(a.recordings[0], b.recordings[0]));
  const elsewhere = sorted
    .slice(files.length)
    .filter(({ path, identified }) => identified.kind === "document" && !companions.has(path));
  const subjects = unpaired.map((night) => subjectOf(night, unpaired.length === 1 ? scoringFolder : undefined));
  const pairs = await pairScorings(subjects, scoringFiles ? elsewhere : grouped.documents, options);

  // A night that cannot be read gets no folder, so it takes no name from one that can.
  const ids = uniqueNames(unpaired.filter(({ fault }) => !fault).map(({ name }) => name)).values();
  const nights = unpaired.map(({ name, flags = [], ...night }, at) => ({
    id: night.fault ? name : (ids.next().value ?? name),
    ...night,
    companions: night.recordings.flatMap((path) => companionsOf.get(path) ?? []),
    scorings: pairs.scorings[at].length > 0 ? pairs.scorings[at] : flags,
  }));

  const used = new Set(nights.flatMap(({ recordings, scorings }) => [...recordings, ...scorings]));
  const explained = new Map([...grouped.unused, ...pairs.unused].map((each) => [each.file, each]));
  const unused = [...places.keys()]
    .filter((file) => !used.has(file) && !companions.has(file))
    .map(
      (file) =>
        explained.get(file) ?? { file, reason: "The scorings were looked for elsewhere, and this is none of them." },
    );
  const unjoined = grouped.nearMisses.map((miss) => describeNearMiss(miss, nameOf));
  return { nights, unused, warnings: [...unjoined, ...pairs.warnings] };
}
