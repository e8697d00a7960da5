import { InputError } from "@sleepgate/edf-core";
import type { ScoringDoubt, ScoringFindings, Stage } from "@sleepgate/schemas";
import { CODINGS, NUMBERING_REMEDY, parseNumbering } from "./codings.ts";
import { implausibilityOf, likelierCoding } from "./plausible.ts";

export interface Numbering {
  /** Numbers outside it, such as -1 and 9, are unscored. */
  stages: Map<number, Stage>;
  doubts?: ScoringDoubt[];
  findings?: ScoringFindings;
}

/** Stage 4 is REM in one convention and deep sleep in the other. */
const usualCodingOf = (numbers: number[]): string => (numbers.includes(5) ? CODINGS.rk : CODINGS.aasm);

/** Why the numbers cannot be read in the usual way, if they cannot. Some systems do not count from wake at all. */
function objectionTo(numbers: number[]): string | null {
  const used = new Set(numbers);
  if (!used.has(0) && (used.has(4) || used.has(5))) return "there is no 0 for wake";
  if (numbers.find((number) => number >= 0 && number <= 5) === 5) return "the night begins with 5";
  const fault = implausibilityOf(numbers, usualCodingOf(numbers));
  return fault && `read as ${used.has(5) ? "rk" : "aasm"}, ${fault}`;
}

/** What a file's stage numbers mean, where neither the user nor the format says. `suggested` is from its name or title. */
export function guessNumbering(numbers: number[], suggested?: string): Numbering {
  const objection = objectionTo(numbers);
  // A file may have been renumbered, and have kept its name.
  if (suggested && (objection || !implausibilityOf(numbers, suggested))) {
    const stages = parseNumbering(suggested);
    return { stages, findings: { numbering: Array.from(stages, ([number, stage]) => ({ number, stage })) } };
  }
  const coding = usualCodingOf(numbers);
  if (objection) {
    const likelier = likelierCoding(numbers, coding)?.replace("S4", "N3");
    const hint = likelier ? ` The night would be plausible as ${likelier}.` : "";
    const message = `The stage numbers are ambiguous: ${objection}. ${NUMBERING_REMEDY}${hint}`;
    throw new InputError("ambiguous-stage-numbers", message);
  }
  const isUnsure = !numbers.includes(5) && (numbers.includes(4) || !numbers.includes(0));
  return { stages: parseNumbering(coding), doubts: isUnsure ? ["stage-numbers"] : [] };
}
