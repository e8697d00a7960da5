import { toCsv } from "@sleepgate/tables/write";
import type { Digest } from "./digest.ts";
import type { SummaryRow } from "./ledger.ts";

export const FEATURES = "features.csv";

/** The headings of a summary row that describe the run and not the night, or that lead each row already. */
const NOT_MEASURES = new Set(["file", "status", "error", "folder", "scoring_file", "sha256"]);

/** Every key that any of the records has, in the order in which they first appear. */
export function keysIn(records: object[]): string[] {
  const keys = new Set<string>();
  for (const record of records) for (const key in record) keys.add(key);
  return [...keys];
}

/** A row for each finished night: its measures, what heads predict of it, and its embedding. */
export function featuresCsv(nights: { row: SummaryRow; digest?: Digest }[]): string {
  const done = nights.filter(({ row }) => row.status === "done");
  const measures = keysIn(done.map(({ row }) => row)).filter((key) => !NOT_MEASURES.has(key));
  const predictions = keysIn(done.map(({ digest }) => digest?.predictions ?? {}));
  const width = done.reduce((most, { digest }) => Math.max(most, digest?.embedding?.length ?? 0), 0);
  const dimensions = Array.from({ length: width }, (_, index) => index);
  return toCsv(
    ["id", "file", "model_id", ...measures, ...predictions, ...dimensions.map((index) => `embedding_${index}`)],
    done.map(({ row, digest }) => [
      row.folder,
      row.file,
      digest?.model?.id,
      ...measures.map((key) => row[key]),
      ...predictions.map((key) => digest?.predictions[key]),
      ...dimensions.map((index) => digest?.embedding?.[index]),
    ]),
  );
}
