// How a run over nights is shown, whether this machine or a service analyses them.
import { join } from "node:path";
import { isOneRecording, SUMMARY } from "@sleepgate/folders";
import type { AnalyzeFolderOptions, NightOutcome } from "@sleepgate/library";
import { reportFailure } from "./failure.ts";
import { DEFAULT_OUT } from "./folder-flags.ts";
import { briefScanLines } from "./scan-lines.ts";
import { summaryLines } from "./summary.ts";
import { clearProgress, note, print, printJson, showProgress } from "./terminal.ts";

/** The options by which the command hears of a run, and where it has the results written. */
export type Display = Pick<AnalyzeFolderOptions, "out" | "onScan" | "onProgress" | "onWarning">;

type Nights = AsyncIterable<NightOutcome>;

/** Starts a run, prints its nights as they end, and sets the exit code. */
export async function showNights(
  paths: string[],
  flags: { out?: string; json?: boolean; shard?: string },
  start: (display: Display) => Nights,
): Promise<void> {
  const { json = false, out = json ? undefined : DEFAULT_OUT } = flags;
  const isSingle = flags.shard === undefined && (await isOneRecording(paths));
  const nights = start({
    out,
    onScan(scan) {
      for (const line of isSingle ? [] : briefScanLines(scan)) note(line);
    },
    onProgress: ({ step, fraction, file, position, total }) =>
      showProgress(isSingle ? step : `[${position}/${total}] ${file}`, fraction),
    onWarning: (message) => note(`warning: ${message}`),
  });
  await (isSingle ? showOne(nights, json) : showMany(nights, json, out));
}

async function showOne(nights: Nights, json: boolean): Promise<void> {
  for await (const night of nights) {
    if (night.status === "failed") throw night.error;
    const { result, folder } = night;
    clearProgress();
    for (const { message } of result.warnings) note(`warning: ${message}`);
    if (json) printJson(result);
    else print(...summaryLines(result));
    if (folder) (json ? note : print)(`Written to ${folder}`);
  }
}

async function showMany(nights: Nights, json: boolean, out: string | undefined): Promise<void> {
  const counts = { done: 0, skipped: 0, failed: 0 };
  const warnedCodes = new Set<string>();
  for await (const night of nights) {
    const place = `[${night.position}/${night.total}]`;
    counts[night.status]++;
    if (night.status === "failed") {
      reportFailure(night.error, `${place} `);
      continue;
    }
    note(`${place} ${night.file}: ${night.status === "skipped" ? "skipped, already done" : "done"}`);
    showNewWarnings(night, warnedCodes);
    if (json) printJson(night.result);
  }
  const pointer = out === undefined ? "" : ` See ${join(out, SUMMARY)}`;
  (json ? note : print)(`${counts.done} done, ${counts.skipped} skipped, ${counts.failed} failed.${pointer}`);
}

/** A cohort's nights mostly share their warnings. Each kind is shown once, and summary.csv has them all. */
function showNewWarnings(night: NightOutcome, warnedCodes: Set<string>): void {
  // The summary has the codes, which spares reading each skipped night's result.
  const codes = String(night.summary?.warnings ?? "").match(/\S+/g) ?? [];
  if (codes.every((code) => warnedCodes.has(code))) return;
  for (const { code, message } of night.result?.warnings ?? []) {
    if (!warnedCodes.has(code)) note(`warning: ${night.file}: ${message}`);
    warnedCodes.add(code);
  }
}
