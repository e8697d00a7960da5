import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { writeAtomically } from "@sleepgate/analysis/files";
import type { Condition } from "@sleepgate/schemas";
import { type Cell, toCsv } from "@sleepgate/tables/write";
import type { Entry } from "./ledger.ts";
import { readResult } from "./result-file.ts";

export const SCORES = "scores.csv";
/** Enough of a night's fingerprint to tell whether its row is still true. */
const FINGERPRINT_CHARACTERS = 12;
const LEADING_HEADINGS = ["id", "model_id", "weights", "fingerprint"];
const BYTE_ORDER_MARK = "\uFEFF";

/** Two models' scores do not compare, so a folder that has several gets a table for each. */
const nameOf = (model: number): string => (model === 0 ? SCORES : `scores-${model + 1}.csv`);
const lineOf = (cells: Cell[]): string => toCsv([], [cells]).replace(BYTE_ORDER_MARK, "").trim();
/** R would put an X before a heading that begins with a digit. */
const headingOf = ({ phecode, name }: Condition): string => (phecode ? `phecode_${phecode}` : name);

function leadingCells({ folder, fingerprint, digest }: Entry): string {
  return lineOf([folder, digest?.model?.id, digest?.model?.weights, fingerprint?.slice(0, FINGERPRINT_CHARACTERS)]);
}

/** A night whose result was deleted has none. */
function conditionsOf(root: string, { folder }: Entry): Condition[] {
  try {
    return readResult(join(root, folder ?? "")).conditions ?? [];
  } catch {
    return [];
  }
}

/** The ledger is too often read to hold a thousand numbers a night. So rows are kept from the last table, if still true. */
async function writeTable(root: string, name: string, nights: Entry[]): Promise<void> {
  const labelled = nights.values().map((night) => conditionsOf(root, night));
  const labels = labelled.find(({ length }) => length > 0);
  if (!labels) return;
  const header = lineOf([...LEADING_HEADINGS, ...labels.map(headingOf)]);
  const earlier = await readFile(join(root, name), "utf8").catch(() => "");
  const [earlierHeader, ...earlierRows] = earlier.replace(BYTE_ORDER_MARK, "").split("\n");
  const idOf = (row: string): string => row.slice(0, row.indexOf(","));
  const rowsById = Map.groupBy(earlierHeader === header ? earlierRows : [], idOf);

  const rows = nights.flatMap((night) => {
    const leading = `${leadingCells(night)},`;
    const kept = rowsById.get(idOf(leading))?.find((row) => row.startsWith(leading));
    if (kept) return kept;
    const scores = conditionsOf(root, night).map(({ applies, logHazard }) => (applies ? logHazard : ""));
    return scores.length > 0 ? `${leading}${scores.join(",")}` : [];
  });
  const isAscii = [header, ...nights.map(leadingCells)].every((text) => !/\P{ASCII}/u.test(text));
  const text = `${isAscii ? "" : BYTE_ORDER_MARK}${[header, ...rows].join("\n")}\n`;
  if (text !== earlier) await writeAtomically(join(root, name), text);
}

/** Writes a row for each night that the model scored, with its log-hazard for each condition. */
export async function writeScores(root: string, nights: Entry[]): Promise<void> {
  const scored = nights.filter(({ row, digest }) => row.status === "done" && digest?.embedding);
  const byModel = [...Map.groupBy(scored, ({ digest }) => digest?.model?.id).values()];
  for (const [model, group] of byModel.entries()) await writeTable(root, nameOf(model), group);
  // A table of nights that have since been analysed in another way would pass for a current one.
  const stale = join(root, nameOf(byModel.length));
  const staleText = await readFile(stale, "utf8").catch(() => "");
  if (staleText.replace(BYTE_ORDER_MARK, "").startsWith(LEADING_HEADINGS.join(","))) await rm(stale);
}
