import { EPOCH_SECONDS, type ScoringDoubt } from "@sleepgate/schemas";
import { readRows } from "../text/rows.ts";
import { isBlank } from "../text/table.ts";
import { type Cell, isStageCell, stagesOfCells } from "./cells.ts";
import type { Marks } from "./marks.ts";
import type { ScoringOptions } from "./options.ts";

async function cellsOf(text: string): Promise<Cell[]> {
  // A JSON array, as Dreem's datasets have, is the same list with brackets and commas.
  const isArray = /^\s*\[[^[\]]*\]\s*$/.test(text);
  const rows = await readRows(isArray ? text.replace(/\s*[[\],]\s*/g, "\n") : text, "\t");
  return rows
    .map(({ line, cells }) => ({ line, text: cells.join(" ").replace(/^[\s,;"]+|(?<![\s,;"])[\s,;"]+$/g, "") }))
    .filter(({ text }) => text !== "");
}

/** What repeats, or is as short as a code, is an epoch that we cannot read. To skip it as a title would shift the night. */
function isProse(cells: Cell[]): boolean {
  const texts = cells.map(({ text }) => text);
  return new Set(texts).size === texts.length && !texts.some((text) => /^(-?\w{1,3}|#[A-Z/0]+[!?])$/.test(text));
}

/** One stage a line. Null when most lines are something else. */
export async function readList(text: string, options: ScoringOptions): Promise<Marks | null> {
  const cells = await cellsOf(text);
  if (cells.filter(({ text }) => isStageCell(text)).length * 2 <= cells.length) return null;
  const isEpoch = ({ text }: Cell): boolean => isStageCell(text) || isBlank(text);
  const [first, end] = [cells.findIndex(isEpoch), cells.findLastIndex(isEpoch) + 1];
  const epochs = cells.slice(isProse(cells.slice(0, first)) ? first : 0, isProse(cells.slice(end)) ? end : undefined);
  const doubts = new Set<ScoringDoubt>(end < cells.length ? ["trailing-text"] : []);
  const steps = new Set(epochs.slice(1).map(({ line }, i) => line - epochs[i].line));
  if (steps.size > 1) doubts.add("blank-lines");
  const duration = options.epochSeconds ?? EPOCH_SECONDS;
  const stages = stagesOfCells(epochs, options.stageNumbers, doubts).map((stage, epoch) => ({
    stage: stage ?? "unscored",
    onset: epoch * duration,
    duration,
  }));
  return { stages, notes: [], doubts };
}
