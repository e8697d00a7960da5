import type { ScoringChoices } from "@sleepgate/folders";
import type { Command } from "commander";
import { addScoringFlags, addScoringPathFlag } from "./scoring-flags.ts";

export const DEFAULT_OUT = "sleepgate-results";

export interface FolderFlags extends ScoringChoices {
  out?: string;
  json?: boolean;
  demographics?: string;
  force?: boolean;
}

export function addFolderFlags(command: Command): Command {
  command
    .option("--out <dir>", `write a folder for each night here (default: ${DEFAULT_OUT}, or nothing with --json)`)
    .option("--json", "print each result as one line of JSON")
    .option("--demographics <table>", "a table with a file or id column, and age and sex")
    .option("--force", "do again the nights of a folder that are already done");
  return addScoringFlags(addScoringPathFlag(command));
}
