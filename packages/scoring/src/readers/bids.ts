import { InputError } from "@sleepgate/edf-core";
import { columnKey, findTable, isJsonObject, parseJsonObject, parseSmallNumber } from "@sleepgate/tables";
import type { Reader } from "../marks.ts";
import { isWholeNumber } from "../stages/cells.ts";
import { meaningOf, stageOf } from "../wording/index.ts";
import { isHeading } from "./headings.ts";
import { marksOfTable } from "./table.ts";

type Levels = Map<string, string>;

const codeOf = (cell: string): string => (isWholeNumber(cell) ? `${parseSmallNumber(cell)}` : cell.toLowerCase());

function fieldOf(object: unknown, name: string): unknown {
  return isJsonObject(object) ? Object.entries(object).find(([key]) => key.toLowerCase() === name)?.[1] : undefined;
}

/** A level is a text or has one as its `Description`. That may go on, as in "N2: light sleep with spindles". */
function wordOf(level: unknown): string {
  const text = `${fieldOf(level, "description") ?? level ?? ""}`;
  return [text, ...text.split(/[:;,()]| - /)].find((part) => (meaningOf(part) ?? "harmless") !== "harmless") ?? text;
}

/** What each column's codes stand for. A nearer sidecar's account of a column replaces a further one's. */
function levelsIn(sidecars: string[]): Map<string, Levels> {
  const columns = sidecars.flatMap((text) => {
    const sidecar = parseJsonObject(text);
    if (sidecar) return Object.entries(sidecar);
    throw new InputError(
      "bad-scoring",
      "Its events.json is not valid JSON, so its codes cannot be read. Correct that.",
    );
  });
  return new Map(
    columns.map(([column, description]) => {
      const levels = fieldOf(description, "levels");
      const pairs = Object.entries(isJsonObject(levels) ? levels : {});
      return [columnKey(column), new Map(pairs.map(([code, level]) => [codeOf(code), wordOf(level)]))];
    }),
  );
}

/** A BIDS `events.tsv` whose codes are explained in a sidecar. One without is a table like any other. */
export const bids: Reader = {
  format: "table",
  program: "BIDS",
  async read(source) {
    const levels = levelsIn(source.sidecars);
    const wordsOf = (column: string): string[] => [...(levels.get(column)?.values() ?? [])].map(source.relabel);
    const isStaging = (column: string): boolean => new Set(wordsOf(column).map(stageOf).filter(Boolean)).size > 1;
    const isCoded = (column: string): boolean =>
      isStaging(column) || (wordsOf(column).length > 0 && (isHeading("event", column) || isHeading("stage", column)));
    const table = await findTable(source.text, (columns) => columns.includes("onset") && columns.some(isCoded));
    if (!table) return null;
    const codes = table.columns.map((column) => (isCoded(column) ? levels.get(column) : undefined));
    function decode(cell: string, at: number): string {
      if (!codes[at] || meaningOf(source.relabel(cell))) return cell;
      // A number that the sidecar leaves out must not be taken for one of the usual stages.
      return codes[at].get(codeOf(cell)) || (isWholeNumber(cell) ? `Code ${cell} with no level` : cell);
    }
    const rows = table.rows.map(({ line, cells }) => ({ line, cells: cells.map(decode) }));
    const holdsStagesAlone = (column: string): boolean =>
      isStaging(column) && !isHeading("event", column) && !isHeading("text", column);
    return marksOfTable({ ...table, rows }, source, table.columns.filter(holdsStagesAlone));
  },
};
