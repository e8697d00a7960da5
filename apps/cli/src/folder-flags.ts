import type { ScoringChoices } from "@sleepgate/folders";
import type { DemographicsOptions } from "@sleepgate/library";
import type { Command } from "commander";
import { addScoringFlags, addScoringPathFlag } from "./scoring-flags.ts";

export const DEFAULT_OUT = "sleepgate-results";

export interface FolderFlags extends ScoringChoices, DemographicsOptions {
  out?: string;
  json?: boolean;
  force?: boolean;
  night?: string;
}

/** The flags that say how files and rows are put together. */
export function addSearchFlags(command: Command): Command {
  command
    .option("--demographics <table>", "a table with a column that names the nights, and age and sex")
    .option("--id-column <heading>", "the column of the demographics that names the nights (default: by its values)");
  return addScoringFlags(addScoringPathFlag(command));
}

export function addFolderFlags(command: Command): Command {
  command
    .option("--out <dir>", `write a folder for each night here (default: ${DEFAULT_OUT}, or nothing with --json)`)
    .option("--json", "print each result as one line of JSON")
    .option("--force", "do again the nights of a folder that are already done")
    .option("--night <id>", "only this night of a folder or a table");
  return addSearchFlags(command);
}
