import type { ScoringChoices } from "@sleepgate/folders";
import type { Command } from "commander";
import { type AnalysisFlags, addAnalysisFlags, addModelFlags, type ModelFlags, wholeNumber } from "../flags.ts";
import { DEFAULT_OUT } from "../folder-flags.ts";
import { addScoringFlags, addScoringPathFlag } from "../scoring-flags.ts";
import { clearProgress, NOTICES, note, print, printJson } from "../terminal.ts";

interface ViewFlags extends ScoringChoices, AnalysisFlags, ModelFlags {
  result?: string;
  night?: string;
  port?: number;
  json?: boolean;
}

/** With one of these, a result that happens to lie in the usual folder is not the one that was asked for. */
const CHANGES_THE_RESULT = ["model", "rules", "channels", "roles", "from", "to", "only"] as const;

const HELP = `
It prints a link, which works on this machine only. Press ? in the viewer for its keys.
The flags of an analysis apply when there is no result yet, or none by the scorer that --scorer names.

Examples:
  sleepgate view night.edf
  sleepgate view night.edf --result ${DEFAULT_OUT}/night --scoring night-nsrr.xml
  sleepgate view night.edf --scorer lab.json
  sleepgate view nights.csv --night monday --result results
  sleepgate view night.edf --model none --port 0 --json`;

export function registerView(program: Command): void {
  const command = program
    .command("view")
    .description("see the signals behind a result in a browser, and correct its stages and events")
    .argument("<recording...>", "a recording, the several files of one night, a folder or a table of nights")
    .option("--night <id>", "which night of a folder or a table")
    .option("--result <dir>", `where the night's result is, or is to be kept (default: look in ${DEFAULT_OUT})`)
    .option("--port <n>", "0 takes a free one (default: 8790, if it is free)", wholeNumber(0, 65_535))
    .option("--json", "print one line of JSON when ready");
  addModelFlags(addAnalysisFlags(addScoringFlags(addScoringPathFlag(command))));
  command.addHelpText("after", HELP).action(run);
}

async function run(paths: string[], { json, ...flags }: ViewFlags): Promise<void> {
  const { viewFile } = await import("@sleepgate/library");
  const viewer = await viewFile(paths, {
    ...flags,
    lookIn: CHANGES_THE_RESULT.some((flag) => flag in flags) ? undefined : DEFAULT_OUT,
    onProgress: NOTICES.onProgress,
    onDownload: NOTICES.onProgress,
    onNotice: note,
    onWarning: (message) => note(`warning: ${message}`),
  });
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, viewer.close);
  clearProgress();
  if (json) printJson({ url: viewer.url });
  else print("The viewer is ready. Ctrl-C stops it.", "", `Open  ${viewer.url}`);
}
