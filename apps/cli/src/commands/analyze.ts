import type { ArrayGroup } from "@sleepgate/analysis";
import { type Command, InvalidArgumentError } from "commander";
import { type AnalysisFlags, addAnalysisFlags, addModelFlags, type ModelFlags, wholeNumber } from "../flags.ts";
import { addFolderFlags, type FolderFlags } from "../folder-flags.ts";
import { NOTICES, note } from "../terminal.ts";

type AnalyzeFlags = FolderFlags & AnalysisFlags & ModelFlags & { export?: ArrayGroup[]; shard?: string; jobs?: number };

const GROUPS: ArrayGroup[] = ["inputs", "embeddings", "logits"];

function arrayGroups(text: string): ArrayGroup[] {
  const names = text.split(",").map((name) => name.trim());
  const groups = GROUPS.filter((group) => names.includes(group));
  if (groups.length === new Set(names).size) return groups;
  throw new InvalidArgumentError(`Choose from ${GROUPS.join(", ")}, with commas between.`);
}

export function registerAnalyze(program: Command): void {
  const command = program
    .command("analyze")
    .description("analyse recordings on this machine")
    .argument("<paths...>", "recordings (EDF, BDF, WFDB, BrainVision, GDF), folders of them, or a table of nights");
  addModelFlags(addAnalysisFlags(command));
  addFolderFlags(command);
  command
    .option("--shard <I/N>", "take every Nth night, from the Ith on; the shards may share one --out")
    .option("--jobs <n>", "nights at once (default: from the cores and memory that it may use)", wholeNumber(1, 256))
    .option("--export <groups>", `also write NumPy arrays: ${GROUPS.join(",")}`, arrayGroups)
    .addHelpText(
      "after",
      `
Examples:
  sleepgate analyze night.edf --age 57 --sex female
  sleepgate analyze night.edf --model none --scoring night-nsrr.xml --from 23:00 --to 06:30
  sleepgate analyze studies/ --demographics people.csv --out results
  sleepgate analyze studies/ --out results --shard 2/8 --jobs 4`,
    )
    .action(run);
}

async function run(paths: string[], flags: AnalyzeFlags): Promise<void> {
  const [{ analyzeFolder }, { showNights }] = await Promise.all([import("@sleepgate/library"), import("../nights.ts")]);
  const { json: _, jobs = "auto", ...options } = flags;
  await showNights(paths, flags, (display) =>
    analyzeFolder(paths, { ...options, ...display, jobs, onNotice: note, onDownload: NOTICES.onProgress }),
  );
}
