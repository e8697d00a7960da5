// Files that look like parts of one night, and were not joined. The user may know better, and so is told.
import type { RecordingFacts } from "../identify.ts";
import { folderOf } from "../names.ts";
import { type Group, groupOfOne } from "./group.ts";
import { gapBetween, LONGEST_GAP_SECONDS, partOf, ROUNDING_SECONDS } from "./parts.ts";

export interface NearMiss {
  first: string;
  second: string;
  /** What stands against joining them. */
  obstacle: "names" | "patients" | "signals" | "times" | "people";
}

/** Each group's last recording, with the next group's first. */
function seamsOf(groups: Group[]): [RecordingFacts, RecordingFacts][] {
  return groups.slice(1).map(({ recordings: [next] }, at) => {
    const { recordings } = groups[at];
    return [recordings[recordings.length - 1], next];
  });
}

/** One begins as the other ends, and nothing but their names is against it. */
function unnamedParts(groups: Group[]): NearMiss[] {
  return seamsOf(groups).flatMap(([previous, next]): NearMiss | [] => {
    const gapSeconds = gapBetween(previous, next) ?? Number.NaN;
    const areAlike = previous.montage === next.montage && previous.patient === next.patient;
    const isClose = gapSeconds >= -ROUNDING_SECONDS && gapSeconds <= LONGEST_GAP_SECONDS.counted;
    if (!areAlike || !isClose || folderOf(previous.path) !== folderOf(next.path)) return [];
    return { first: previous.path, second: next.path, obstacle: "names" };
  });
}

function obstacleBetween(previous: RecordingFacts, next: RecordingFacts): NearMiss["obstacle"] | null {
  const gapSeconds = gapBetween(previous, next);
  // Further apart they are two nights, whatever they are called.
  if (gapSeconds !== null && gapSeconds > LONGEST_GAP_SECONDS.marked) return null;
  if (previous.patient !== next.patient) return "patients";
  if (previous.montage !== next.montage) return "signals";
  return gapSeconds === null || gapSeconds < -ROUNDING_SECONDS ? "times" : null;
}

/** Their names say plainly that they are parts, and their headers say otherwise. */
function contradictedParts(groups: Group[]): NearMiss[] {
  const marked = groups.filter(({ recordings }) => recordings.some((facts) => partOf(facts).mark === "marked"));
  const families = Map.groupBy(marked, ({ recordings: [facts] }) => `${folderOf(facts.path)}/${partOf(facts).name}`);
  return [...families.values()].flatMap(seamsOf).flatMap(([previous, next]) => {
    const obstacle = obstacleBetween(previous, next);
    return obstacle ? { first: previous.path, second: next.path, obstacle } : [];
  });
}

export const nearMissesAmong = (groups: Group[]): NearMiss[] => [...unnamedParts(groups), ...contradictedParts(groups)];

/** For each path, something that differs between people, or nothing where it is not known. */
export type PeopleOf = (paths: string[]) => (string | undefined)[];

/** Takes apart again what was joined, if a table of people says that its files are not one person's. */
export function withPeopleApart(groups: Group[], peopleOf: PeopleOf): { groups: Group[]; nearMisses: NearMiss[] } {
  const paths = groups.flatMap(({ recordings }) => (recordings.length > 1 ? recordings.map(({ path }) => path) : []));
  const people = new Map((paths.length > 0 ? peopleOf(paths) : []).map((person, at) => [paths[at], person]));
  const nearMisses: NearMiss[] = [];
  const apart = groups.flatMap((group) => {
    const [first, ...others] = group.recordings.map(({ path }) => path).filter((path) => people.get(path));
    const second = others.find((path) => people.get(path) !== people.get(first));
    if (!second) return group;
    nearMisses.push({ first, second, obstacle: "people" });
    return group.recordings.map(groupOfOne);
  });
  return { groups: apart, nearMisses };
}

const AGAINST = {
  patients: "their headers name different patients",
  signals: "they have different signals",
  times: "by their headers' starts, one does not follow the other",
  people: "the demographics tell them apart",
};

export function describeNearMiss({ first, second, obstacle }: NearMiss, nameOf: (path: string) => string): string {
  const finding =
    obstacle === "names"
      ? `${nameOf(second)} begins as ${nameOf(first)} ends, but their names do not say that they are one night`
      : `${nameOf(first)} and ${nameOf(second)} are named as parts of one night, but ${AGAINST[obstacle]}`;
  return `${finding}, so they were not joined.`;
}
