import { toCsv } from "@sleepgate/tables/write";
import type { SummaryRow } from "./ledger.ts";
import { FIGURE_HEADINGS } from "./summary-figures.ts";

export const SUMMARY = "summary.csv";

export function summaryCsv(rows: SummaryRow[]): string {
  const columns = ["file", "status", "error", "folder", "scoring_file", ...FIGURE_HEADINGS];
  return toCsv(
    columns,
    rows.map((row) => columns.map((column) => row[column])),
  );
}
