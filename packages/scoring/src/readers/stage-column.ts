import { InputError } from "@sleepgate/edf-core";
import { columnKey, isBlank, type Table } from "@sleepgate/tables";
import type { Source } from "../marks.ts";
import { isStageCell } from "../stages/cells.ts";
import { stageOf } from "../wording/index.ts";
import { isHeading } from "./headings.ts";

/** Whether a heading says that a program did the staging. */
export const isAutomatic = (column: string): boolean => /^ai|ai$|auto|pred|model|machine|algo|yasa|usleep/.test(column);

/** Which column holds nothing but stages, or -1 if none does. `isOneOfSeveral` where that was a choice. */
export function stageColumnOf(
  { columns, rows }: Table,
  { stageColumn, relabel }: Source,
  known: string[],
): { at: number; isOneOfSeveral?: boolean } {
  if (stageColumn !== undefined) {
    if (columns.includes(columnKey(stageColumn))) return { at: columns.indexOf(columnKey(stageColumn)) };
    throw new InputError("bad-stage-column", `The scoring has no column "${stageColumn}". Check --stage-column.`);
  }
  const holds = (at: number, test: (cell: string) => unknown): boolean =>
    rows.some(({ cells }) => test(relabel(cells[at])));
  const headed = [...columns.keys()].filter((at) => isHeading("stage", columns[at]) || known.includes(columns[at]));
  const readable = headed.filter((at) => holds(at, isStageCell));
  // A column of words that we lack is still the stages, and its words are to be asked about.
  const candidates = readable.length > 0 ? readable : headed.filter((at) => holds(at, (cell) => /\p{L}/u.test(cell)));
  const [first = -1, ...others] = [
    ...candidates.filter((at) => !isAutomatic(columns[at])),
    ...candidates.filter((at) => isAutomatic(columns[at])),
  ];
  // Names and numbers side by side are one scoring, and the names leave no doubt.
  const named = candidates.filter((at) => holds(at, stageOf));
  if (named.length === 1 && !isAutomatic(columns[named[0]])) {
    const isReadable = !holds(named[0], (cell) => !isStageCell(cell) && !isBlank(cell));
    return { at: isReadable || !columns.includes("stagenumber") ? named[0] : columns.indexOf("stagenumber") };
  }
  const differs = (at: number): boolean => rows.some(({ cells }) => cells[at] !== cells[first]);
  return { at: first, isOneOfSeveral: others.some(differs) };
}
