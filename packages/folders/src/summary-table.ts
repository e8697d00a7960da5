import { FIGURE_HEADINGS, summaryRow } from "@sleepgate/psg/summary-figures";
import type { AnalysisOptions, Result } from "@sleepgate/schemas";
import { toCsv } from "@sleepgate/tables/write";
import { keysIn } from "./features-table.ts";
import type { Found } from "./found.ts";
import type { SummaryRow } from "./ledger.ts";

export const SUMMARY = "summary.csv";

const OWN_HEADINGS = ["file", "status", "error", "folder", "scoring_file", ...FIGURE_HEADINGS];
const TAKEN = new Set([...OWN_HEADINGS, "id", "model_id", "joined_files"]);

/** As text, -1.5 would have to be marked so that no spreadsheet runs it. "007" stays text. */
const cellOf = (text: string): SummaryRow[string] =>
  /^-?(0|[1-9]\d{0,14})(\.\d+)?$/.test(text) ? Number(text) : text || null;

/** A night's figures. A result holds the age and sex only if a model ran, so otherwise they are those that were given. */
export function figuresOf(result: Result, { age, sex }: AnalysisOptions): SummaryRow {
  const row = summaryRow(result);
  return { ...row, age: row.age ?? age ?? null, sex: row.sex ?? sex ?? null };
}

/** What a night brings to its row. A table's own `ahi` must not pass for ours, and becomes `table_ahi`. */
export function passedColumns({ person, recordings, columns = {} }: Found): SummaryRow {
  const headingOf = (heading: string): string =>
    TAKEN.has(heading) || /^embedding_\d+$/.test(heading) ? `table_${heading}` : heading;
  return {
    ...(recordings.length > 1 && { joined_files: recordings.length }),
    ...(person !== undefined && { person }),
    ...Object.fromEntries(Object.entries(columns).map(([heading, text]) => [headingOf(heading), cellOf(text)])),
  };
}

/** The columns that were passed through come last. */
export function summaryCsv(rows: SummaryRow[]): string {
  const columns = [...new Set([...OWN_HEADINGS, ...keysIn(rows)])];
  return toCsv(
    columns,
    rows.map((row) => columns.map((column) => row[column])),
  );
}
