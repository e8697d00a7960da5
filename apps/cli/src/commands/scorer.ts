import { existsSync } from "node:fs";
import { InputError } from "@sleepgate/edf-core";
import type { FitScorerOptions } from "@sleepgate/library";
import type { Command } from "commander";
import { addModelChoiceFlags, addNightFlags } from "../flags.ts";
import { addSearchFlags } from "../folder-flags.ts";
import { briefScanLines } from "../scan-lines.ts";
import { clearProgress, NOTICES, note, print, printJson } from "../terminal.ts";

type FitFlags = FitScorerOptions & { out: string; json?: boolean };

const HELP = `
It learns whichever of stages, breathing events and arousals the scorings hold, from three people or more.
With --model none it learns the events alone.

Examples:
  sleepgate scorer fit scored-nights --out lab.json
  sleepgate analyze new-nights --scorer lab.json`;

export function registerScorer(program: Command): void {
  const fit = program
    .command("scorer")
    .description("learn a lab's own scoring from the nights that it has scored")
    .command("fit")
    .description("learn a scorer, and test it on people whom it has not seen")
    .argument("<paths...>", "folders of scored nights, or a table of nights")
    .option("--out <file.json>", "the scorer. Its page is written beside it", "scorer.json")
    .option("--json", "print the figures as one line of JSON");
  addSearchFlags(addNightFlags(addModelChoiceFlags(fit)));
  fit.addHelpText("after", HELP).action(run);
}

async function run(paths: string[], { json, ...options }: FitFlags): Promise<void> {
  const [{ fitScorer }, { studyLines }] = await Promise.all([
    import("@sleepgate/library"),
    import("../scorer-lines.ts"),
  ]);
  const { study, file, page } = await fitScorer(paths, {
    ...options,
    onScan(scan) {
      for (const line of briefScanLines(scan)) note(line);
    },
    onProgress: NOTICES.onProgress,
    onDownload: NOTICES.onProgress,
    onNotice: note,
    onWarning: (message) => note(`warning: ${message}`),
  });
  clearProgress();
  for (const { message } of study.warnings) note(`warning: ${message}`);
  if (json) printJson({ ...study, file, page });
  else print(...studyLines(study));
  if (!file) {
    const earlier = existsSync(options.out) ? ` The earlier ${options.out} is unchanged.` : "";
    throw new InputError("nothing-learnt", `Nothing was learnt, so no scorer was written.${earlier} See ${page}`);
  }
  (json ? note : print)(`Written to ${file} and ${page}`);
}
