import type { Row } from "@sleepgate/tables";
import { parseSmallNumber } from "@sleepgate/tables";
import type { Mark } from "../marks.ts";

/** Each row's epoch from 0, whether the file counts from 0 or from 1. A cell that is no number is left as it is. */
export function epochsOf(rows: Row[], epochAt: number): (number | string)[] {
  const numbers = rows.map(({ cells }) => parseSmallNumber(cells[epochAt] ?? ""));
  const first = numbers.includes(0) ? 0 : 1;
  return numbers.map((number, i) => (Number.isInteger(number) ? number - first : (rows[i].cells[epochAt] ?? "")));
}

/** The marks of rows that have an epoch's number and its stage. */
export function numberedEpochs(rows: Row[], epochAt: number, stageAt: number): Mark[] {
  const epochs = epochsOf(rows, epochAt);
  return rows.map(({ line, cells }, i) => ({ kind: "stage", label: cells[stageAt] ?? "", onset: epochs[i], line }));
}

/** Whether a column counts the rows, but for a few that are missing. */
export function isCounter(rows: Row[], at: number): boolean {
  const numbers = rows.map(({ cells }) => parseSmallNumber(cells[at] ?? ""));
  const steps = numbers.slice(1).map((number, i) => number - numbers[i]);
  const isWhole = numbers.every(Number.isInteger) && steps.every((step) => step !== 0);
  return isWhole && 2 * steps.filter((step) => Math.abs(step) === 1).length > steps.length;
}
