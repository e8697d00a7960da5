import { EPOCH_SECONDS } from "@sleepgate/schemas";
import type { Row } from "@sleepgate/tables";
import { columnKey, findTable, isBlank, parseSmallNumber, type Table } from "@sleepgate/tables";
import type { Mark, Marks, Reader, Source } from "../marks.ts";
import { isWholeNumber } from "../stages/cells.ts";
import { elapsedIfFromZero } from "../time/elapsed.ts";
import { parseMoment } from "../time/moment.ts";
import { eventOf, isScored, meaningOf, stageOf } from "../wording/index.ts";
import { epochsOf, isCounter } from "./epochs.ts";
import { columnOf, isHeading, timesOf } from "./headings.ts";
import { isAutomatic, stageColumnOf } from "./stage-column.ts";

type Times = Omit<Mark, "kind" | "label">[];

const isLabelHeading = (column: string): boolean => isHeading("event", column) || isHeading("text", column);

const isStageName = (cell: string): boolean => isScored(stageOf(cell) ?? "unscored") || cell === "?";

/** Leaves out a row of units above the data and the totals below: rows with neither a time nor a stage. */
function withoutMargins(table: Table): Table {
  const timeAt = Math.max(0, columnOf(table.columns, "onset", "time", "epoch"));
  const isData = ({ cells }: Row): boolean =>
    /^[+.,-]?\d/.test(cells[timeAt]) || parseMoment(cells[timeAt]) !== null || cells.some(isStageName);
  const [first] = table.rows;
  const hasUnits = first && !/\d/.test(first.cells.join()) && !isData(first);
  return { ...table, rows: table.rows.slice(hasUnits ? 1 : 0, table.rows.findLastIndex(isData) + 1) };
}

/** When each row happens: by its time, or by its epoch's number, or else by its place in the table. */
function whenOf(table: Table): { times: Times; countedBy?: Marks["countedBy"] } {
  const { columns, rows } = table;
  if (columnOf(columns, "onset", "time") >= 0) return { times: timesOf(table) };
  // Pandas writes its index first, under no heading.
  const epochAt = columns[0] === "" && isCounter(rows, 0) ? 0 : columnOf(columns, "epoch");
  const onsets = epochAt < 0 ? [...rows.keys()] : epochsOf(rows, epochAt);
  return { times: rows.map(({ line }, i) => ({ line, onset: onsets[i] })), countedBy: epochAt < 0 ? "line" : "number" };
}

/** Where every row lasts an epoch and a column of labels has only numbers, those are the stages. */
function numberedColumnOf({ columns, rows }: Table, times: Times, { relabel }: Source): number {
  const isEpochs = times.every(
    ({ duration = `${EPOCH_SECONDS}` }) => parseSmallNumber(`${duration}`) === EPOCH_SECONDS,
  );
  const labelled = [...columns.keys()].filter((at) => isLabelHeading(columns[at]));
  if (!isEpochs || rows.some(({ cells }) => labelled.some((at) => stageOf(relabel(cells[at]))))) return -1;
  return labelled.find((at) => rows.every(({ cells }) => isWholeNumber(cells[at]))) ?? -1;
}

/** Of a row's several texts, such as a code, a name and a remark, the one that says most. */
function bestLabelOf(labels: string[], { relabel }: Source): string {
  const meanings = labels.map((label) => meaningOf(relabel(label)));
  const best = meanings.findIndex((meaning) => meaning !== null && meaning !== "harmless");
  return labels[best] ?? labels.find((label) => !isBlank(label)) ?? "";
}

/** In a list of events, a column of stages only says where each event lies. In any other table it is the staging. */
function isListOfEvents(times: Times, labels: string[], { relabel }: Source): boolean {
  if (new Set(times.map(({ duration }) => duration)).size > 1 || times.some(({ end }) => end)) return true;
  if (times.some(({ duration }) => duration) || labels.some(isBlank)) return false;
  return 2 * labels.filter((label) => eventOf(relabel(label))).length > labels.length;
}

/** The marks of any table of stages, of events, or of both. `stageColumns` hold stages whatever they are called. */
export function marksOfTable(whole: Table, source: Source, stageColumns: string[] = []): Marks {
  const table = withoutMargins(whole);
  const { columns, rows } = table;
  const { times, countedBy } = whenOf(table);
  const chosen = stageColumnOf(table, source, stageColumns);
  const stageAt = chosen.at < 0 ? numberedColumnOf(table, times, source) : chosen.at;
  const labelsAt = [...columns.keys()].filter((at) => at !== stageAt && isLabelHeading(columns[at]));
  const positionAt = columnOf(columns, "position");
  const labels = rows.map(({ cells }) =>
    bestLabelOf(
      labelsAt.map((at) => cells[at]),
      source,
    ),
  );
  const isEveryRowAnEpoch = !isListOfEvents(times, labels, source);
  const marks = rows.flatMap(({ cells }, i) => {
    const label = labels[i];
    const isEvent = /\p{L}/u.test(label) && !stageOf(source.relabel(label)) && !isHeading("stage", label);
    const own: Mark[] = [];
    if (stageAt >= 0 && (isEveryRowAnEpoch || !isEvent))
      own.push({ ...times[i], kind: "stage", label: cells[stageAt] });
    if (stageAt < 0 || isEvent) own.push({ ...times[i], kind: stageAt < 0 ? "any" : "event", label });
    if (own[0].kind === "stage" && /\p{L}{2}/u.test(cells[positionAt] ?? "")) {
      own.push({ ...times[i], kind: "event", label: `Position ${cells[positionAt]}` });
    }
    return own;
  });
  const isSleepFm = columns[stageAt] === "stagenumber" && !rows.some(({ cells }) => cells[stageAt] === "5");
  return {
    rows: elapsedIfFromZero(marks),
    countedBy,
    numbering: isSleepFm ? "aasm" : undefined,
    doubts: chosen.isOneOfSeveral ? ["stage-columns"] : [],
    findings: { machineStages: isAutomatic(columns[stageAt] ?? "") ? rows.length : 0 },
  };
}

/** Any table with headings that we know, such as SleepFM's, YASA's and a BIDS `events.tsv` in words. */
export const table: Reader = {
  format: "table",
  async read(source) {
    const chosen = source.stageColumn && columnKey(source.stageColumn);
    const isStages = (column: string): boolean => column === chosen || isHeading("stage", column);
    const isTimed = (columns: string[]): boolean =>
      columnOf(columns, "onset", "time", "epoch") >= 0 &&
      columns.some((name) => isStages(name) || isLabelHeading(name));
    // A lone column is a list, and "Stage 2" is a cell of one.
    const isUntimed = (columns: string[]): boolean =>
      columns.filter((name, at) => name || at === 0).length > 1 &&
      columns.some((name) => name === chosen || /^(sleep)?stage$/.test(name)) &&
      !columns.some((name) => /^\d+$/.test(name));
    const timed = await findTable(source.text, isTimed);
    if (timed) return marksOfTable(timed, source);
    const untimed = await findTable(source.text, isUntimed);
    // A summary has a row for each stage, and a hypnogram repeats them.
    const stageAt = untimed?.columns.findIndex(isStages) ?? -1;
    const isHypnogram = untimed?.rows.some(({ cells }, i, rows) => cells[stageAt] === rows[i - 1]?.cells[stageAt]);
    return untimed && isHypnogram && columnOf(untimed.columns, "duration", "end") < 0
      ? marksOfTable(untimed, source)
      : null;
  },
};
