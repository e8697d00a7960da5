import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import type { Condition } from "@sleepgate/schemas";
import { type Cell, toCsv } from "@sleepgate/tables/write";
import type { Entry } from "./ledger.ts";
import { readResult } from "./result-file.ts";

export const SCORES = "scores.csv";
/** Enough of a night's fingerprint to tell whether its row is still true. */
const FINGERPRINT_CHARACTERS = 12;
const LEADING_HEADINGS = ["id", "model_id", "weights", "fingerprint"];
const BYTE_ORDER_MARK = "\uFEFF";

/** Writes one of the files at the top of the results folder. */
type Replace = (name: string, content: AsyncIterable<Uint8Array>) => Promise<void>;

/** Two models' scores do not compare, so a folder that has several gets a table for each. */
const nameOf = (model: number): string => (model === 0 ? SCORES : `scores-${model + 1}.csv`);
const lineOf = (cells: Cell[]): string => toCsv([], [cells]).replace(BYTE_ORDER_MARK, "").trim();
/** R would put an X before a heading that begins with a digit. */
const headingOf = ({ phecode, name }: Condition): string => (phecode ? `phecode_${phecode}` : name);
const idOf = (row: Buffer): string => row.toString("utf8", 0, row.indexOf(","));
const startsWith = (row: Buffer, start: Buffer): boolean => row.subarray(0, start.length).equals(start);

/** What comes before a night's scores in its row. */
function leadingCells({ folder, fingerprint, digest }: Entry): string {
  const cells = [folder, digest?.model?.id, digest?.model?.weights, fingerprint?.slice(0, FINGERPRINT_CHARACTERS)];
  return `${lineOf(cells)},`;
}

/** A night whose result was deleted has none. */
function conditionsOf(root: string, { folder }: Entry): Condition[] {
  try {
    return readResult(join(root, folder ?? "")).conditions ?? [];
  } catch {
    return [];
  }
}

/** A file's whole lines, each with its end. They stay bytes, since 50,000 nights would not fit in one string. */
async function linesIn(path: string): Promise<Buffer[]> {
  const bytes = await readFile(path).catch(() => Buffer.alloc(0));
  const lines: Buffer[] = [];
  let start = 0;
  for (let end = bytes.indexOf("\n"); end >= 0; end = bytes.indexOf("\n", start)) {
    lines.push(bytes.subarray(start, end + 1));
    start = end + 1;
  }
  return lines;
}

/** The ledger is too often read to hold a thousand numbers a night. So rows are kept from the last table, if still true. */
async function writeTable(root: string, name: string, nights: Entry[], replace: Replace): Promise<void> {
  const labelled = nights.values().map((night) => conditionsOf(root, night));
  const labels = labelled.find(({ length }) => length > 0);
  if (!labels) return;
  const headings = lineOf([...LEADING_HEADINGS, ...labels.map(headingOf)]);
  const isAscii = [headings, ...nights.map(leadingCells)].every((text) => !/\P{ASCII}/u.test(text));
  const header = `${isAscii ? "" : BYTE_ORDER_MARK}${headings}\n`;

  const [earlierHeader, ...earlierRows] = await linesIn(join(root, name));
  const rowsById = Map.groupBy(earlierHeader?.toString() === header ? earlierRows : [], idOf);
  const kept = nights.map((night) => {
    const leading = Buffer.from(leadingCells(night));
    return rowsById.get(idOf(leading))?.find((row) => startsWith(row, leading));
  });
  if (kept.length === earlierRows.length && kept.every((row, at) => row === earlierRows[at])) return;

  function newRow(night: Entry): Buffer {
    const scores = conditionsOf(root, night).map(({ applies, logHazard }) => (applies ? logHazard : ""));
    return Buffer.from(scores.length > 0 ? `${leadingCells(night)}${scores.join(",")}\n` : "");
  }
  async function* lines(): AsyncGenerator<Buffer> {
    yield Buffer.from(header);
    for (const [at, night] of nights.entries()) yield kept[at] ?? newRow(night);
  }
  await replace(name, lines());
}

async function isTableOfScores(path: string): Promise<boolean> {
  const [header = ""] = await linesIn(path);
  return header.toString().replace(BYTE_ORDER_MARK, "").startsWith(LEADING_HEADINGS.join(","));
}

/** Writes a row for each night that the model scored, with its log-hazard for each condition. */
export async function writeScores(root: string, nights: Entry[], replace: Replace): Promise<void> {
  const scored = nights.filter(({ row, digest }) => row.status === "done" && digest?.embedding);
  const byModel = [...Map.groupBy(scored, ({ digest }) => digest?.model?.id).values()];
  for (const [model, group] of byModel.entries()) await writeTable(root, nameOf(model), group, replace);
  // A table of nights that have since been analysed in another way would pass for a current one.
  for (let model = byModel.length; await isTableOfScores(join(root, nameOf(model))); model++) {
    await rm(join(root, nameOf(model)));
  }
}
