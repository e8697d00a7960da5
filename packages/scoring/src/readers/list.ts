import type { ScoringDoubt } from "@sleepgate/schemas";
import { columnKey, isBlank, readRows } from "@sleepgate/tables";
import type { Mark, Reader, Source } from "../marks.ts";
import { isStageCell } from "../stages/cells.ts";
import { isHeading } from "./headings.ts";
import { isAutomatic } from "./stage-column.ts";

interface Cell {
  line: number;
  text: string;
}

/** A line with this many stages on it is a night, and not a row of a table. */
const LEAST_STAGES_ON_A_LINE = 5;
/** Lines that repeat a few words this often are stages, in words that we may lack. */
const UNKNOWN_LIST = { leastLines: 20, mostWords: 8 };

const trimmed = (text: string): string => text.replace(/^[\s,;"']+|(?<![\s,;"'])[\s,;"']+$/g, "");
const isMostlyStages = (texts: string[], { relabel }: Source): boolean =>
  2 * texts.filter((text) => isStageCell(relabel(text))).length > texts.length;

/** The stages of a night that is written on one line, with any titles around it. */
function onOneLine(cells: Cell[], source: Source): Cell[] | null {
  const long = cells
    .filter(({ text }) => text.length >= 2 * LEAST_STAGES_ON_A_LINE - 1)
    .map(({ line, text }) => ({ line, texts: text.split(/[,;\t|]/.test(text) ? /[,;\t|]/ : / +/).map(trimmed) }))
    .filter(({ texts }) => texts.length >= LEAST_STAGES_ON_A_LINE && isMostlyStages(texts, source));
  if (long.length !== 1 || cells.length > long[0].texts.length) return null;
  return long[0].texts.map((text) => ({ line: long[0].line, text }));
}

async function cellsOf(source: Source): Promise<Cell[]> {
  const { text } = source;
  // A JSON array, as Dreem's datasets have, is the same list with brackets and commas.
  const isArray = /^\s*\[[^[\]]*\]\s*$/.test(text) && text.includes(",");
  const rows = await readRows(isArray ? text.replace(/\s*[[\],]\s*/g, "\n") : text.replace(/[[\]]/g, " "), "\t");
  const cells = rows.map(({ line, cells }) => ({ line, text: trimmed(cells.join("\t")) })).filter(({ text }) => text);
  return onOneLine(cells, source) ?? cells;
}

/** What repeats, or is as short as a code, is an epoch that we cannot read. To skip it as a title would shift the night. */
function isProse(cells: Cell[]): boolean {
  const texts = cells.map(({ text }) => text);
  return new Set(texts).size === texts.length && !texts.some((text) => /^(-?\w{1,3}|#[A-Z/0]+[!?])$/.test(text));
}

function isUnknownList(texts: string[]): boolean {
  const words = new Set(texts);
  const isFew = texts.length >= UNKNOWN_LIST.leastLines && words.size > 1 && words.size <= UNKNOWN_LIST.mostWords;
  return isFew && [...words].every((word) => /^\p{L}[^,;\t]{0,24}$/u.test(word));
}

/** One stage a line, or all of them on one. */
export const list: Reader = {
  format: "list",
  async read(source) {
    const cells = await cellsOf(source);
    const texts = cells.map(({ text }) => text);
    if (!isMostlyStages(texts, source) && !isUnknownList(texts)) return null;
    const isEpoch = ({ text }: Cell): boolean => isStageCell(source.relabel(text)) || isBlank(text);
    const first = Math.max(0, cells.findIndex(isEpoch));
    const end = cells.findLastIndex(isEpoch) + 1;
    const hasFooter = end < cells.length && isProse(cells.slice(end));
    const epochs = cells.slice(isProse(cells.slice(0, first)) ? first : 0, hasFooter ? end : undefined);
    const doubts: ScoringDoubt[] = hasFooter ? ["trailing-text"] : [];
    if (new Set(epochs.slice(1).map(({ line }, i) => line - epochs[i].line)).size > 1) doubts.push("blank-lines");
    const rows = epochs.map(({ line, text }, onset): Mark => ({ kind: "stage", label: text, onset, line }));
    const heading = columnKey(cells[first - 1]?.text ?? "");
    const isByProgram = isHeading("stage", heading) && isAutomatic(heading);
    return { rows, countedBy: "line", doubts, findings: { machineStages: isByProgram ? rows.length : 0 } };
  },
};
