import { baseNameOf, foldersOf, isSidecarName } from "@sleepgate/scoring";
import { isRecordingName, isScoringName, nightKeyOf, parseScoringName, stemOf } from "./names.ts";
import { PatientFolders } from "./patient-folders.ts";

export interface Pairing {
  recording: string;
  /** The files of its scoring, the one that says most first. */
  scorings: string[];
  /** Scoring files of this name that were not used, because nothing says which recording each belongs to. */
  ambiguous: string[];
  /** Where it has no scoring by name and a folder to itself: the files there that could be one. */
  nearby: string[];
}

interface Offer {
  recording: string;
  scoring: string;
  part: string;
  /** Recordings in other folders have as good a claim. */
  isShared: boolean;
}

/** Where a night has several scorings, the one that says most comes first. */
const PREFERENCE = [
  /nsrr\.xml$/i,
  /\.[xr]ml$/i,
  /\.[eb]df$/i,
  /\.annot$/i,
  /\.[ct]sv$/i,
  /aasm.*\.txt$/i,
  /\.txt$/i,
  /./,
];
const rankOf = (path: string): number => PREFERENCE.findIndex((pattern) => pattern.test(baseNameOf(path)));

/** Highest in the same folder; then by the folders that two paths start with; then by those that they share. */
function closeness(a: string, b: string): number {
  const first = foldersOf(a);
  const second = foldersOf(b);
  if (first.join("/") === second.join("/")) return Number.MAX_SAFE_INTEGER;
  const parting = [...first, null].findIndex((folder, i) => folder !== second[i]);
  return 1000 * parting + first.slice(parting).filter((folder) => second.includes(folder, parting)).length;
}

function closest(to: string, paths: string[]): string[] {
  const scores = paths.map((path) => closeness(to, path));
  const best = scores.reduce((a, b) => Math.max(a, b), 0);
  return paths.filter((_, i) => scores[i] === best);
}

const isOneFolder = (paths: string[]): boolean => new Set(paths.map((path) => foldersOf(path).join("/"))).size <= 1;

/** The best file for each part of a scoring, or none if two are as good for any. */
function choose(recording: string, offers: Offer[]): string[] {
  const own = offers.filter(({ isShared }) => !isShared).sort((a, b) => rankOf(a.scoring) - rankOf(b.scoring));
  // A program's XML holds the whole night.
  const needed = own.filter(
    ({ part }) => part === "whole" || !/\.[xr]ml$/i.test(own[0].scoring) || part === own[0].part,
  );
  const chosen = Array.from(Map.groupBy(needed, ({ part }) => part).values(), (rivals) => {
    const paths = rivals.map(({ scoring }) => scoring);
    return closest(
      recording,
      paths.filter((path) => rankOf(path) === rankOf(paths[0])),
    );
  });
  return chosen.every(({ length }) => length === 1) ? chosen.flat() : [];
}

/** Each recording among `paths`, with the scoring files that their names and their folders point to. */
export function pairScoring(paths: string[]): Pairing[] {
  const recordings = paths.filter(isRecordingName);
  const namesakes = Map.groupBy(recordings, (path) => nightKeyOf(stemOf(path)));
  const folders = new PatientFolders(recordings);
  const offers: Offer[] = [];
  const strays: string[] = [];
  for (const scoring of paths.filter((path) => isScoringName(path) && !isSidecarName(path))) {
    const { key, part } = parseScoringName(scoring);
    if (part === "unused") continue;
    // The added word may belong to the night's own name, as in "score_01.edf" and "score_01.xml".
    const exact = namesakes.get(nightKeyOf(stemOf(scoring).replace(/\.\w+$/, "")));
    const named = closest(scoring, exact ?? namesakes.get(key) ?? []);
    const owners = folders.ownersOf(scoring, key, named);
    if (owners.length === 0) strays.push(scoring);
    const isShared = !isOneFolder(owners);
    offers.push(...owners.map((recording) => ({ recording, scoring, part: exact ? "whole" : part, isShared })));
  }
  const offersTo = Map.groupBy(offers, ({ recording }) => recording);
  const straysBeside = Map.groupBy(strays, (path) => folders.soleNeighbourOf(path));
  return recordings.map((recording) => {
    const offered = offersTo.get(recording) ?? [];
    const scorings = choose(recording, offered);
    const ambiguous = scorings.length > 0 ? [] : offered.map(({ scoring }) => scoring);
    return { recording, scorings, ambiguous, nearby: offered.length > 0 ? [] : (straysBeside.get(recording) ?? []) };
  });
}
