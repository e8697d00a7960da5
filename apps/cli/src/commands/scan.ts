import { InputError } from "@sleepgate/edf-core";
import type { ScanOptions } from "@sleepgate/library";
import type { Command } from "commander";
import { addSearchFlags } from "../folder-flags.ts";
import { note, print, printJson } from "../terminal.ts";

const HELP = `
It reads only headers and scorings. Correct the table in any spreadsheet: analyze and submit then guess nothing.

Example:
  sleepgate scan studies --demographics people.csv --out nights.csv
  sleepgate analyze nights.csv --out results`;

export function registerScan(program: Command): void {
  const command = program
    .command("scan")
    .description("show how a folder's files make nights, and write a table of them to edit")
    .argument("<paths...>", "folders or files, or a table of nights to check")
    .option("--out <table>", "write a night a row: id, recording, scoring, person, age, sex, from, to")
    .option("--json", "print one JSON document");
  addSearchFlags(command).addHelpText("after", HELP).action(run);
}

async function run(paths: string[], { json, ...options }: ScanOptions & { json?: boolean }): Promise<void> {
  const [{ scanFolder }, { scanLines }] = await Promise.all([import("@sleepgate/library"), import("../scan-lines.ts")]);
  const scan = await scanFolder(paths, options);
  if (json) printJson(scan);
  else for (const line of scanLines(scan)) print(line);
  for (const warning of scan.warnings) note(`warning: ${warning}`);
  if (scan.nights.length === 0) throw new InputError("no-recordings", `${paths.join(", ")}: no recording was found.`);
  if (options.out !== undefined) (json ? note : print)(`Wrote ${options.out}`);
}
