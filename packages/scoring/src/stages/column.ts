import type { ScoringDoubt, ScoringFindings } from "@sleepgate/schemas";
import { isBlank, parseSmallNumber } from "@sleepgate/tables";
import { found, labelsError } from "../errors.ts";
import type { Marks, PlacedMark } from "../marks.ts";
import type { StageMark } from "../runs.ts";
import { meaningOf, stageOf } from "../wording/index.ts";
import { isWholeNumber } from "./cells.ts";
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
  const stages: StageMark[] = [];
  const others: PlacedMark[] = [];
  for (const row of rows) {
    const { label, onset, duration } = row;
    const stage = isWholeNumber(label) ? (numbered.get(parseSmallNumber(label)) ?? "unscored") : stageOf(label);
    if (!stage && !isBlank(label)) others.push(row);
    // An unknown name still ends the stage before it.
    if (stage || !meaningOf(label)) stages.push({ stage: stage ?? "unscored", onset, duration });
  }
  const unknown = others.filter(({ label }) => !meaningOf(label));
  if (unknown.length === 0) return { stages, others, doubts, findings };
  if (marks.countedBy !== "line") return { stages, others, doubts: [...doubts, "unknown-stage"], findings };
  // A stray line in a bare list may or may not be an epoch, and the rest of the night would move with the answer.
  const remedy = "Write W, N1, N2, N3, REM, or ? for an unscored epoch, or give your own words with --labels.";
  throw labelsError(
    "bad-scoring",
    `${found(unknown[0].line, unknown[0].label)}, which is not a sleep stage. ${remedy}`,
    unknown.map(({ label }) => label),
  );
}
