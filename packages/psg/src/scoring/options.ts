import { InputError } from "@sleepgate/edf-core";
import type { ScoringDoubt, Stage } from "@sleepgate/schemas";
import { isScored, type StageWord, stageOf } from "./wording/index.ts";

export interface ScoringOptions {
  /** What bare numbers mean: "aasm" (4 is REM), "rk" (4 is deep sleep, 5 is REM), or a list such as "5=W,4=REM". */
  stageNumbers?: string;
  /** The heading of a table's column of stages. */
  stageColumn?: string;
  /** For stages that have no time of their own. 30 by default. */
  epochSeconds?: number;
  /** ResMed's devices stamp each event with its end. */
  eventTimes?: "start" | "end";
}

const NUMBERINGS = new Map([
  ["aasm", "0=W,1=N1,2=N2,3=N3,4=REM"],
  ["rk", "0=W,1=N1,2=N2,3=N3,4=N3,5=REM"],
]);
const REMEDY = "Give --stage-numbers aasm (4 is REM), rk (4 is deep sleep, 5 is REM) or a list such as 1=W,2=REM,3=N1.";

export function parseNumbering(choice: string): Map<number, Stage> {
  const pairs = (NUMBERINGS.get(choice.toLowerCase()) ?? choice).split(",").map((pair): [number, Stage] => {
    const [, number, name = ""] = /^\s*(-?\d+)\s*=(.+)$/.exec(pair) ?? [];
    const stage = stageOf(name);
    if (stage && isScored(stage)) return [Number(number), stage];
    throw new InputError("bad-stage-numbers", `"${choice}" is not a numbering of stages. ${REMEDY}`);
  });
  return new Map(pairs);
}

/** Stage 4 is REM in one convention and deep sleep in the other, and some systems do not count from wake at all. */
function guessNumbering(numbers: number[], doubts: Set<ScoringDoubt>): string {
  const used = new Set(numbers);
  const first = numbers.find((number) => number >= 0 && number <= 5);
  if (first === 5 || (!used.has(0) && (used.has(4) || used.has(5)))) {
    const sign = used.has(0) ? "the night begins with 5" : "there is no 0 for wake";
    throw new InputError("ambiguous-stage-numbers", `The stage numbers are ambiguous: ${sign}. ${REMEDY}`);
  }
  if (used.has(5)) return "rk";
  if (used.has(4) || !used.has(0)) doubts.add("stage-numbers");
  return "aasm";
}

/** The meaning of each of a file's stage numbers. Those outside the numbering, such as -1 and 9, are unscored. */
export function numberedStages(
  numbers: number[],
  choice: string | undefined,
  doubts: Set<ScoringDoubt>,
): (number: number) => StageWord {
  const numbering = parseNumbering(choice ?? (numbers.length > 0 ? guessNumbering(numbers, doubts) : "aasm"));
  return (number) => numbering.get(number) ?? "unscored";
}
