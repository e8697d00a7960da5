import { findRows, parseSmallNumber, type Row } from "@sleepgate/tables";
import type { Mark, Marks, Reader, Source } from "../marks.ts";
import { isStageCode } from "../stages/cells.ts";
import { elapsedIfFromZero } from "../time/elapsed.ts";
import { parseMoment } from "../time/moment.ts";
import { isTime } from "../time/place.ts";
import { stageOf } from "../wording/index.ts";
import { isCounter, numberedEpochs } from "./epochs.ts";
import { columnOf } from "./headings.ts";

/** Numbers alone are taken for stages only in a table as narrow as this. */
const MOST_NUMBER_COLUMNS = 3;
const LEAST_ROWS = 3;

const widthOf = ({ cells }: Row): number => cells.findLastIndex(Boolean) + 1;
const isData = (row: Row): boolean => widthOf(row) > 1 && isTime(row.cells[0]);

/** The column with the most kinds of stage in words, or else the first with nothing but small numbers. */
function stageColumnOf(rows: Row[], { relabel }: Source, firstAt: number): number {
  const columns = [...rows[0].cells.keys()].slice(firstAt, widthOf(rows[0]));
  const cellsAt = (at: number): string[] => rows.map(({ cells }) => relabel(cells[at] ?? ""));
  const worded = columns.filter((at) => new Set(cellsAt(at).map(stageOf)).has("N2") && !isTime(rows[0].cells[at]));
  if (worded.length > 0 || widthOf(rows[0]) > MOST_NUMBER_COLUMNS) return worded[0] ?? -1;
  const isStages = (cells: string[]): boolean =>
    new Set(cells).size > 1 && cells.every((cell) => isStageCode(cell) || stageOf(cell));
  return columns.find((at) => isStages(cellsAt(at))) ?? -1;
}

function marksOf(rows: Row[], source: Source): Marks | null {
  const firsts = rows.map(({ cells }) => cells[0]);
  const isNumbered = isCounter(rows, 0);
  const isTimed =
    firsts.every(parseMoment) ||
    firsts.every((cell, i) => i === 0 || parseSmallNumber(cell) > parseSmallNumber(firsts[i - 1]));
  const stageAt = stageColumnOf(rows, source, isNumbered || isTimed ? 1 : 0);
  if (stageAt < 0) return null;
  if (isNumbered) return { rows: numberedEpochs(rows, 0, stageAt), countedBy: "number" };
  // With a column between the time and the stage, nothing says whether that is a duration or an end.
  if (stageAt !== (isTimed ? 1 : 0)) return null;
  const marks = rows.map(
    ({ line, cells }, i): Mark => ({ kind: "stage", label: cells[stageAt], onset: isTimed ? cells[0] : i, line }),
  );
  return { rows: elapsedIfFromZero(marks), countedBy: isTimed ? undefined : "line" };
}

/** A table with no headings: an epoch's number or its time and then its stage, or a stage and then a flag. */
export const bareTable: Reader = {
  format: "table",
  async read(source) {
    // "2,0" in a list may be a number with a decimal comma, which comes to the same stage.
    const all = await findRows(source.text, (top) => 2 * top.filter(isData).length > Math.max(top.length, LEAST_ROWS));
    const rows = all?.slice(all.findIndex(isData), all.findLastIndex(isData) + 1);
    const isOfEvents = all?.slice(0, all.findIndex(isData)).some(({ cells }) => columnOf(cells, "duration") >= 0);
    return rows && !isOfEvents ? marksOf(rows, source) : null;
  },
};
