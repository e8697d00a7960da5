import { InputError } from "@sleepgate/edf-core";
import type { ScoringDoubt, ScoringFindings, Stage } from "@sleepgate/schemas";
import type { Suggestion } from "../marks.ts";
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

function refusal(reason: string, hint = ""): InputError {
  const message = `The stage numbers are ambiguous: ${reason}. ${NUMBERING_REMEDY}${hint}`;
  return new InputError("ambiguous-stage-numbers", message);
}

/** What a file's stage numbers mean, where neither the user nor the format says. */
export function guessNumbering(numbers: number[], suggested?: Suggestion): Numbering {
  const objection = objectionTo(numbers);
  if (suggested) {
    if (suggested.by === "name" && !objection && implausibilityOf(numbers, suggested.coding)) {
      throw refusal("the night is implausible in the numbering that the file's name suggests");
    }
    const stages = parseNumbering(suggested.coding);
    return { stages, findings: { numbering: Array.from(stages, ([number, stage]) => ({ number, stage })) } };
  }
  const coding = usualCodingOf(numbers);
  if (objection) {
    const likelier = likelierCoding(numbers, coding)?.replace("S4", "N3");
    throw refusal(objection, likelier && ` The night would be plausible as ${likelier}.`);
  }
  const isUnsure = !numbers.includes(5) && (numbers.includes(4) || !numbers.includes(0));
  return { stages: parseNumbering(coding), doubts: isUnsure ? ["stage-numbers"] : [] };
}
