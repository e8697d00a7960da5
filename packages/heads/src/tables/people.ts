import { recordingKeyOf } from "@sleepgate/nights";
import { tabulate } from "@sleepgate/stats";
import { isBlank } from "@sleepgate/tables";
import type { Night } from "../nights.ts";
import { columnOf } from "./column.ts";
import type { Matched } from "./match.ts";

/** More results alike than this are not copies of a file, but a model that cannot tell the nights apart. */
const MOST_COPIES = 5;

function groupsOf<Key>(keys: (Key | undefined)[]): number[][] {
  const known = [...keys.keys()].filter((night) => keys[night] !== undefined);
  return [...Map.groupBy(known, (night) => keys[night]).values()].filter((group) => group.length > 1);
}

/** The nights that are one recording under several names. */
export function copiesIn(nights: Night[]): number[][] {
  const keys = nights.map(({ sha256, embedding }) => `${sha256} ${embedding.subarray(0, 8)}`);
  return groupsOf(keys).filter((group) => group.length <= MOST_COPIES);
}

/** The nights that a table of nights gave to one person. */
export function namesakesIn(nights: Night[]): number[][] {
  return groupsOf(nights.map(({ columns }) => columns?.person || undefined));
}

/** The nights that share a row, or whose rows name the same person. */
export function relativesIn(table: Matched): number[][] {
  const { roles, rowsOfNight } = table;
  const names = roles.person === undefined ? [] : columnOf(table, roles.person).cells;
  return [
    ...groupsOf(rowsOfNight.map(([row]) => row)),
    ...groupsOf(names.map((name) => (isBlank(name) ? undefined : recordingKeyOf(name)))),
  ];
}

/** A number for each night, which it shares with every night that the groups link it to. */
export function numberPeople(nightCount: number, groups: number[][]): Float64Array {
  const links = Array.from({ length: nightCount }, (_, night) => night);
  function rootOf(night: number): number {
    let root = night;
    while (links[root] !== root) root = links[root];
    return root;
  }
  for (const [first, ...others] of groups) for (const other of others) links[rootOf(other)] = rootOf(first);
  return tabulate(nightCount, rootOf);
}
