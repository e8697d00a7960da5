import type { Entry } from "./ledger.ts";

export const INDEX = "index.html";

const REPORT = "report.html";

/** The page at the top of a results folder. It needs nothing but the ledger's entries. */
export async function indexHtml(nights: Entry[]): Promise<string> {
  const { renderIndex } = await import("@sleepgate/report/folder");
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
