import type { EvaluateOptions, PlanOptions, PredictOptions, StudyOptions } from "@sleepgate/library";
import { type Command, InvalidArgumentError, Option } from "commander";
import { wholeNumber } from "../../flags.ts";

export type PlanFlags = PlanOptions & { json?: boolean };
export type EvaluateFlags = EvaluateOptions & { json?: boolean };
export type FitFlags = StudyOptions & { json?: boolean };
export type ApplyFlags = PredictOptions & { json?: boolean };
export type SynthFlags = { people?: number; seed?: number; json?: boolean };

export const RESULTS = "folders that hold result.json files, at any depth";
export const seedNumber = wholeNumber(0, 1e9);

function horizonList(text: string): number[] {
  const years = text.split(",").map(Number);
  if (years.every((horizon) => horizon > 0)) return years;
  throw new InvalidArgumentError("Give years above 0 with commas between, such as 1,3,6 or 0.5,2.");
}

export const OUTCOMES = "an id, perhaps person, age and sex, then NAME_time with NAME_event, or lone columns";
export const ID_COLUMN = "the column that names the nights (default: its values decide)";

/** What `plan`, `evaluate` and `fit` share. The flags are named as the library's options are. */
export function addTableFlags(command: Command): Command {
  const units = ["years", "months", "weeks", "days"];
  return command
    .argument("<dirs...>", RESULTS)
    .option("--plan <file>", "how to read the table, with any covariates and site; see: sleepgate heads plan")
    .option("--id-column <name>", ID_COLUMN)
    .option("--outcome <name>", "only this outcome; may be repeated", (name, names: string[] = []) => [...names, name])
    .addOption(
      new Option("--time-unit <unit>", "of the table's times (default: years, or days with --times)").choices(units),
    );
}

/** What `evaluate` and `fit` share. */
export function addStudyFlags(command: Command): Command {
  return addTableFlags(command.option("--outcomes <table>", OUTCOMES))
    .option("--events <table>", "upstream's is_event.csv, with --times")
    .option("--times <table>", "upstream's time_to_event.csv, in days")
    .option("--horizons <years>", "in years, whatever the table's unit (default: 1,3,6)", horizonList)
    .option("--seed <n>", "for the folds and the bootstrap (default: 1)", seedNumber)
    .option("--resamples <n>", "of the bootstrap (default: 200)", wholeNumber(100, 100_000))
    .option("--predictions <file.csv>", "also write what was predicted of each night, out of fold")
    .option("--json", "print JSON, and write files only with --out");
}
