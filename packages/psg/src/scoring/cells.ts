import { InputError } from "@sleepgate/edf-core";
import type { ScoringDoubt } from "@sleepgate/schemas";
import { parseSmallNumber } from "../text/numbers.ts";
import { isBlank, quote } from "../text/table.ts";
import { numberedStages } from "./options.ts";
import { eventOf, lightsOf, type StageWord, stageOf } from "./wording/index.ts";

export interface Cell {
  line: number;
  text: string;
}

export const isWholeNumber = (text: string): boolean => Number.isInteger(parseSmallNumber(text));
export const isStageCell = (text: string): boolean => stageOf(text) !== null || isWholeNumber(text);

/** The stage in each cell of a column, named or numbered. A cell that holds an event instead gives null. */
export function stagesOfCells(
  cells: Cell[],
  numbering: string | undefined,
  doubts: Set<ScoringDoubt>,
): (StageWord | null)[] {
  const numbers = cells.map(({ text }) => parseSmallNumber(text)).filter(Number.isInteger);
  // Beside a lettered REM, as in "W 1 2 3 4 R", the numbers can only be R&K's.
  const hasLetteredRem = cells.some(({ text }) => stageOf(text) === "REM");
  const meaningOf = numberedStages(numbers, numbering ?? (hasLetteredRem ? "rk" : undefined), doubts);
  return cells.map(({ line, text }) => {
    if (isWholeNumber(text)) return meaningOf(parseSmallNumber(text));
    const stage = stageOf(text);
    if (stage || isBlank(text) || eventOf(text) || lightsOf(text)) return stage;
    const remedy = "Write W, N1, N2, N3, REM, or ? for an unscored epoch.";
    throw new InputError("bad-scoring", `Line ${line} has ${quote(text)}, which is not a sleep stage. ${remedy}`);
  });
}
