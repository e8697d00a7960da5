import { InputError } from "@sleepgate/edf-core";
import { EPOCH_SECONDS, type ScoringDoubt } from "@sleepgate/schemas";
import type { Row } from "../text/rows.ts";
import { columnKey, findTable, isBlank, type Table } from "../text/table.ts";
import { isStageCell, isWholeNumber, stagesOfCells } from "./cells.ts";
import { type Marks, marksOfAnnotations } from "./marks.ts";
import type { ScoringOptions } from "./options.ts";
import { isTimeColumn, timesOf } from "./table-times.ts";
import { stageOf } from "./wording/index.ts";

const STAGE_COLUMN = /^(sleep)?(stage|staging|hypno)|stages?$/;
const AUTOMATIC_COLUMN = /ai$|auto|pred|model/;
const TEXT_COLUMN = /^(trialtype|events?|eventtype|eventname|type|annotations?|description|label|name|text|value)$/;

/** The column that holds nothing but stages, or -1 when they are mixed in among events. */
function stageColumnOf({ columns, rows }: Table, choice: string | undefined, doubts: Set<ScoringDoubt>): number {
  if (choice !== undefined) {
    if (columns.includes(columnKey(choice))) return columns.indexOf(columnKey(choice));
    throw new InputError("bad-stage-column", `The scoring has no column "${choice}". Check --stage-column.`);
  }
  const holds = (at: number, test: (cell: string) => unknown): boolean => rows.some(({ cells }) => test(cells[at]));
  const candidates = [...columns.keys()].filter((at) => STAGE_COLUMN.test(columns[at]) && holds(at, isStageCell));
  const [first = -1, ...others] = [
    ...candidates.filter((at) => !AUTOMATIC_COLUMN.test(columns[at])),
    ...candidates.filter((at) => AUTOMATIC_COLUMN.test(columns[at])),
  ];
  // Names and numbers side by side are one scoring, and the names leave no doubt.
  const named = [first, ...others].filter((at) => at >= 0 && holds(at, stageOf));
  if (named.length === 1 && !AUTOMATIC_COLUMN.test(columns[named[0]])) {
    const isReadable = !holds(named[0], (cell) => !isStageCell(cell) && !isBlank(cell));
    return isReadable || !columns.includes("stagenumber") ? named[0] : columns.indexOf("stagenumber");
  }
  if (others.length > 0) doubts.add("stage-columns");
  return first;
}

/** Leaves out a row of units above the data and the totals below: rows with neither a time nor a stage. */
function withoutMargins({ columns, headings, rows }: Table): Table {
  const timeAt = columns.findIndex(isTimeColumn);
  const isData = ({ cells }: Row): boolean => /^[+.,-]?\d/.test(cells[timeAt]) || cells.some(stageOf);
  return {
    columns,
    headings,
    rows: rows.slice(
      /\d/.test(rows[0]?.cells.join()) || rows.slice(0, 1).some(isData) ? 0 : 1,
      rows.findLastIndex(isData) + 1,
    ),
  };
}

/** SleepFM's CSV, BIDS `events.tsv` and tables like them. Null when there is no such header. */
export async function readTable(text: string, options: ScoringOptions): Promise<Marks | null> {
  const chosen = options.stageColumn && columnKey(options.stageColumn);
  const isLabel = (column: string): boolean =>
    column === chosen || STAGE_COLUMN.test(column) || TEXT_COLUMN.test(column);
  const found = await findTable(text, (columns) => columns.some(isTimeColumn) && columns.some(isLabel));
  if (!found) return null;
  const table = withoutMargins(found);
  const { columns, rows } = table;
  const { spans, start } = timesOf(table, options.epochSeconds ?? EPOCH_SECONDS);
  const notes = rows.flatMap(({ cells }, i) => {
    const texts = new Set(cells.filter((_, at) => isLabel(columns[at])));
    return Array.from(texts, (text) => ({ ...spans[i], text }));
  });
  const doubts = new Set<ScoringDoubt>();
  let stageAt = stageColumnOf(table, options.stageColumn, doubts);
  if (stageAt < 0) {
    const { stages } = marksOfAnnotations(notes);
    if (stages.length > 0 || !spans.every(({ duration }) => duration === EPOCH_SECONDS))
      return { stages, notes, start };
    stageAt = columns.findIndex((name, at) => isLabel(name) && rows.every(({ cells }) => isWholeNumber(cells[at])));
  }
  const cells = rows.map(({ line, cells }) => ({ line, text: cells[stageAt] ?? "" }));
  const isSleepFm = columns[stageAt] === "stagenumber" && !cells.some(({ text }) => text === "5");
  const stages = stagesOfCells(cells, options.stageNumbers ?? (isSleepFm ? "aasm" : undefined), doubts).flatMap(
    (stage, i) => (stage ? [{ stage, ...spans[i] }] : []),
  );
  return { stages, notes, start, doubts };
}
