// Where nights were scored more than once, one scorer is taken for them all.
import { compareNames } from "../names.ts";
import { areRivals, type Candidate } from "./choose.ts";
import type { Subject } from "./offers.ts";

const AUTOMATIC = /auto|pred|model|machine|yasa|usleep/;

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
