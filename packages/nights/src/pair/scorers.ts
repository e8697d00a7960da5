// Where nights were scored more than once, one scorer is taken for them all.
import { baseNameOf } from "@sleepgate/scoring";
import { compareNames, folderOf } from "../names.ts";
import { areRivals, type Candidate } from "./choose.ts";
import { closeness } from "./namesakes.ts";
import type { Subject } from "./offers.ts";

const AUTOMATIC = /auto|pred|model|machine|yasa|usleep/;

/** A folder of such a name is more likely to hold another visit's scorings, or other people's, than another scorer's. */
const NOT_A_SCORER = /\d|night|visit|base|follow|^(pre|post|before|after)|diagnos|titrat|pap|site|cent|cohort|control/i;

/** Folders that stand side by side and as near to the night, and hold rival scorings of it under one file name. */
function scorersFoldersIn(candidates: Candidate[], subject: Subject): string[] {
  const unmarked = candidates.filter(({ scorer, path }) => !scorer && !NOT_A_SCORER.test(baseNameOf(folderOf(path))));
  const twins = Map.groupBy(unmarked, ({ path }) => `${folderOf(folderOf(path))}/${baseNameOf(path)}`);
  const areTied = (group: Candidate[]): boolean =>
    group.length > 1 &&
    areRivals(group[0], group[1], subject) &&
    new Set(group.map(({ path }) => closeness(subject.path, path))).size === 1;
  return [...twins.values()].filter(areTied).flatMap((group) => group.map(({ path }) => folderOf(path)));
}

/** Scorers' folders may be called anything, such as their initials. Each file in one is marked with its name. */
export function markedByFolders(candidatesOfNight: Candidate[][], subjects: Subject[]): Candidate[][] {
  const folders = new Set(
    candidatesOfNight.flatMap((candidates, night) => scorersFoldersIn(candidates, subjects[night])),
  );
  function marked(candidate: Candidate): Candidate {
    const folder = folderOf(candidate.path);
    return !candidate.scorer && folders.has(folder)
      ? { ...candidate, scorer: baseNameOf(folder).toLowerCase() }
      : candidate;
  }
  return candidatesOfNight.map((candidates) => candidates.map(marked));
}

/**
 * The scorers who have a rival on some night, the one to take first: a file that names none, then a person before a
 * program, then whoever scored most nights, then the first by name.
 */
export function rankScorers(candidatesOfNight: Candidate[][], subjects: Subject[]): string[] {
  const contested = new Set<string>();
  const nightCounts = new Map<string, number>();
  for (const [night, candidates] of candidatesOfNight.entries()) {
    for (const one of candidates) {
      const hasRival = candidates.some(
        (other) => other.scorer !== one.scorer && areRivals(one, other, subjects[night]),
      );
      if (hasRival) contested.add(one.scorer);
    }
    for (const scorer of new Set(candidates.map((each) => each.scorer))) {
      nightCounts.set(scorer, (nightCounts.get(scorer) ?? 0) + 1);
    }
  }
  return [...contested].sort(
    (a, b) =>
      Number(a !== "") - Number(b !== "") ||
      Number(AUTOMATIC.test(a)) - Number(AUTOMATIC.test(b)) ||
      (nightCounts.get(b) ?? 0) - (nightCounts.get(a) ?? 0) ||
      compareNames(a, b),
  );
}

const NAMED = 5;
export const describeScorer = (scorer: string): string =>
  scorer ? `the one marked "${scorer}"` : "the one with no mark";

export function describeScorers([first, ...others]: string[]): string {
  const named = others.slice(0, NAMED).map((scorer) => `"${scorer}"`);
  const rest = others.length > NAMED ? ` and ${others.length - NAMED} more` : "";
  return `There is more than one scorer. Throughout, ${describeScorer(first)} was taken, and not ${named.join(", ")}${rest}. A table of nights can choose another.`;
}
