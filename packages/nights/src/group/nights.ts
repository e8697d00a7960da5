// Which recordings are one night.
import { bareNameOf } from "../names.ts";
import type { NightFiles, UnusedFile } from "../night.ts";
import type { Group } from "./group.ts";
import { type NearMiss, nearMissesAmong, type PeopleOf, withPeopleApart } from "./near-misses.ts";
import { groupParts } from "./parts.ts";
import { groupCards, isCardFile } from "./resmed.ts";
import { factsIn, type SortedFile } from "./sort.ts";

/** A night before it has its id and its scoring. */
export interface Unpaired extends Omit<NightFiles, "id" | "companions" | "scorings"> {
  name: string;
  /** A device's own scoring. */
  flags?: string[];
}

export interface Grouped {
  nights: Unpaired[];
  /** What may be a scoring. */
  documents: SortedFile[];
  unused: UnusedFile[];
  nearMisses: NearMiss[];
}

function unpairedOf({ recordings, ...group }: Group): Unpaired {
  return { ...group, recordings: recordings.map(({ path }) => path) };
}

export function groupFiles(files: SortedFile[], peopleOf: PeopleOf = () => []): Grouped {
  const cards = groupCards(files.filter(({ path }) => isCardFile(path)));
  const others = files.filter(({ path }) => !isCardFile(path));
  const joined = groupParts(factsIn(others));
  const { groups, nearMisses } = withPeopleApart(joined, peopleOf);
  const grouped: Grouped = {
    nights: [...cards.nights, ...groups].map(unpairedOf),
    documents: others.filter(({ identified }) => identified.kind === "document"),
    unused: cards.unused,
    nearMisses: [...nearMisses, ...nearMissesAmong(joined)],
  };
  for (const { path, identified } of others) {
    if (identified.kind === "other") grouped.unused.push({ file: path, reason: identified.reason });
    if (identified.kind === "faulty")
      grouped.nights.push({ name: bareNameOf(path), recordings: [path], fault: identified.fault });
  }
  return grouped;
}

function faultOf({ identified }: SortedFile): string | undefined {
  if (identified.kind === "document") return 'It is no recording, and no table with a column "recording".';
  return identified.kind === "faulty" ? identified.fault : identified.kind === "other" ? identified.reason : undefined;
}

/** The user's word goes: an analysis tries to open the files even where they seem to be no recording. */
export function asOneNight(files: SortedFile[]): Grouped {
  const recordings = files.map(({ path }) => path);
  const [first] = files.length > 1 ? groupFiles(files).nights : [];
  const night = { name: first?.name ?? bareNameOf(recordings[0]), recordings, fault: files.map(faultOf).find(Boolean) };
  return { nights: [night], documents: [], unused: [], nearMisses: [] };
}
