import { renderIndex } from "@sleepgate/report/folder";
import type { Digest } from "./digest.ts";
import type { Entry } from "./ledger.ts";

export const INDEX = "index.html";

const REPORT = "report.html";

/** The page at the top of a results folder. It needs nothing but the ledger's entries. */
export function indexHtml(nights: (Pick<Entry, "row" | "folder" | "files"> & { digest?: Digest })[]): string {
  return renderIndex(
    nights.map(({ row, folder, files, digest }) => ({
      row,
      report: folder && files.includes(REPORT) ? [folder, REPORT] : null,
      model: digest?.model ?? null,
      confusion: digest?.confusion ?? null,
      indices: digest?.indices ?? null,
    })),
  );
}
