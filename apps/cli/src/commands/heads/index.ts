import type { Command } from "commander";
import { wholeNumber } from "../../flags.ts";
import {
  type ApplyFlags,
  addStudyFlags,
  addTableFlags,
  type EvaluateFlags,
  type FitFlags,
  ID_COLUMN,
  OUTCOMES,
  type PlanFlags,
  RESULTS,
  type SynthFlags,
  seedNumber,
} from "./flags.ts";

const EXAMPLE = `
Example:
  sleepgate heads synth cohort
  sleepgate heads plan cohort/results --outcomes cohort/outcomes.csv --out plan.json
  sleepgate heads evaluate cohort/results --outcomes cohort/outcomes.csv --out study
  sleepgate heads fit cohort/results --outcomes cohort/outcomes.csv --horizons 3,6 --out heads.json
  sleepgate heads apply cohort/new-results --heads heads.json`;

export function registerHeads(program: Command): void {
  const load = (): Promise<typeof import("./run.ts")> => import("./run.ts");
  const heads = program
    .command("heads")
    .description("test the model on your cohort's outcomes, and learn to predict your own")
    .addHelpText("afterAll", EXAMPLE);

  addTableFlags(heads.command("plan").requiredOption("--outcomes <table>", OUTCOMES))
    .description("say how a table of outcomes would be read, in a file that you can correct")
    .option("--out <file>", "the plan file (default: only print)")
    .option("--json", "print JSON")
    .action(async (paths: string[], flags: PlanFlags) => (await load()).plan(paths, flags));

  addStudyFlags(heads.command("evaluate"))
    .description("test the model's own condition scores or fitted heads, beside age, sex and any covariates alone")
    .option("--heads <file>", "test these heads as they are, in place of the model's scores")
    .option("--out <dir>", "for evaluation.csv and evaluation.html (default: study)")
    .action(async (paths: string[], flags: EvaluateFlags) => (await load()).evaluate(paths, flags));

  addStudyFlags(heads.command("fit"))
    .description("learn a head for each outcome, and test it out of fold")
    .option("--by-modality", "also compare heads on the brain, breathing, heart and muscle alone")
    .option("--out <file>", "the heads file, beside which go a .csv and an .html (default: heads.json)")
    .action(async (paths: string[], flags: FitFlags) => (await load()).fit(paths, flags));

  heads
    .command("apply")
    .description("predict from results that are already written")
    .argument("<dirs...>", RESULTS)
    .requiredOption("--heads <file>", "made by: sleepgate heads fit")
    .option("--demographics <table>", "ages and sexes, in place of the results' own")
    .option("--covariates <table>", "the covariates that the heads were fitted with (default: from --demographics)")
    .option("--plan <file>", "for that table's id and missing values")
    .option("--id-column <name>", ID_COLUMN)
    .option("--out <file.csv>", "also write a row for each night")
    .option("--json", "print JSON")
    .action(async (paths: string[], flags: ApplyFlags) => (await load()).apply(paths, flags));

  heads
    .command("synth")
    .description("make up a cohort with planted answers, to try these commands on")
    .argument("<dir>", "a new folder, for results, outcomes.csv and new-results")
    .option("--people <n>", "(default: 600)", wholeNumber(1, 100_000))
    .option("--seed <n>", "(default: 1)", seedNumber)
    .option("--json", "print JSON")
    .action(async (folder: string, flags: SynthFlags) => (await load()).synth(folder, flags));
}
