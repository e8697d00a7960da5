import { sum } from "@sleepgate/psg";
import type { Finding, Verdict } from "./findings.ts";

/** What was found of one part, and the part itself if it is kept. */
export interface Studied<Test, Part> {
  finding: Finding<Test>;
  part: Part;
}

/** One night's seconds or epochs on which we differ from the lab, and how many would if we had only guessed. */
export interface Errors {
  made: number;
  byChance: number;
}

/** Labels that have nothing to do with the signals can beat a poor baseline by luck, but stay below this. */
const LEAST_KAPPA = 0.2;

/** Goes by Cohen's kappa with chance reckoned night by night, so that merely telling the nights apart earns nothing. */
export function verdictOn(nights: Errors[], beatsBaseline: boolean): Verdict {
  const kappa = 1 - sum(nights.map(({ made }) => made)) / sum(nights.map(({ byChance }) => byChance));
  if (!(kappa >= LEAST_KAPPA)) return "chance";
  return beatsBaseline ? "learned" : "no-better";
}

/** Of a confusion matrix, with the lab in rows. */
export function errorsOf(confusion: number[][]): Errors {
  const byLab = confusion.map(sum);
  const total = sum(byLab);
  const agreed = sum(confusion.map((row, i) => row[i]));
  const lucky = sum(byLab.map((count, i) => count * sum(confusion.map((row) => row[i])))) / Math.max(1, total);
  return { made: total - agreed, byChance: total - lucky };
}
