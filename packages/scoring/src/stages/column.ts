import type { ScoringDoubt, ScoringFindings } from "@sleepgate/schemas";
import { isBlank, parseSmallNumber } from "@sleepgate/tables";
import { found, labelsError } from "../errors.ts";
import type { Marks, PlacedMark } from "../marks.ts";
import type { StageMark } from "../runs.ts";
import { meaningOf, type StageWord, stageOf } from "../wording/index.ts";
import { isWholeNumber } from "./cells.ts";
import { areRemarks } from "./change-log.ts";
import { parseNumbering } from "./codings.ts";
import { guessNumbering, type Numbering } from "./numbering.ts";

export interface StageColumn {
  stages: StageMark[];
  /** The rows that hold something else. */
  others: PlacedMark[];
  doubts: ScoringDoubt[];
  findings?: ScoringFindings;
}

function numberingOf(rows: PlacedMark[], marks: Marks, choice: string | undefined): Numbering {
  const inOrder = rows.toSorted((a, b) => a.onset - b.onset);
  const numbers = inOrder.map(({ label }) => parseSmallNumber(label)).filter(Number.isInteger);
  // Beside a lettered REM, as in "W 1 2 3 4 R", the numbers can only be R&K's.
  const isRk = numbers.length === 0 || rows.some(({ label }) => stageOf(label) === "REM");
  const known = choice ?? marks.numbering ?? (isRk ? "rk" : undefined);
  if (known) return { stages: parseNumbering(known) };
  // Beside a lettered wake, no number need stand for it.
  const hasLetteredWake = rows.some(({ label }) => stageOf(label) === "W");
  return guessNumbering(
    hasLetteredWake && !numbers.includes(0) ? withWake(inOrder) : numbers,
    marks.suggestedNumbering,
  );
}

function withWake(rows: PlacedMark[]): number[] {
  return rows.map(({ label }) => (stageOf(label) === "W" ? 0 : parseSmallNumber(label))).filter(Number.isInteger);
}

/** The stage in each row that the layout says is one, whether it is named or numbered. */
export function readStageColumn(rows: PlacedMark[], marks: Marks, choice: string | undefined): StageColumn {
  const { stages: numbered, doubts = [], findings } = numberingOf(rows, marks, choice);
  const stageIn = ({ label }: PlacedMark): StageWord | null =>
    isWholeNumber(label) ? (numbered.get(parseSmallNumber(label)) ?? "unscored") : stageOf(label);
  const unstaged = rows.filter((row) => !stageIn(row));
  const isLog = areRemarks(unstaged, rows.filter(stageIn));
  const stages = rows.flatMap((row): StageMark[] => {
    const stage = stageIn(row);
    // Among epochs, an unknown name still ends the stage before it.
    const isEpoch = stage || (!isLog && !meaningOf(row.label));
    return isEpoch ? [{ stage: stage ?? "unscored", onset: row.onset, duration: row.duration }] : [];
  });
  const others = unstaged.filter(({ label }) => !isBlank(label));
  const unknown = others.filter(({ label }) => !meaningOf(label));
  if (unknown.length === 0 || isLog) return { stages, others, doubts, findings };
  if (marks.countedBy !== "line") return { stages, others, doubts: [...doubts, "unknown-stage"], findings };
  // A stray line in a bare list may or may not be an epoch, and the rest of the night would move with the answer.
  const remedy = "Write W, N1, N2, N3, REM, or ? for an unscored epoch, or give your own words with --labels.";
  throw labelsError(
    "bad-scoring",
    `${found(unknown[0].line, unknown[0].label)}, which is not a sleep stage. ${remedy}`,
    unknown.map(({ label }) => label),
  );
}
