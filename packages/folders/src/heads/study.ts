import { stat } from "node:fs/promises";
import { join } from "node:path";
import { writeAtomically } from "@sleepgate/analysis/files";
import {
  covariatesOf,
  evaluateCohort,
  fitCohort,
  type PicturedStudy,
  type Study,
  type StudyChoices,
  type StudyTask,
  settingsOf,
  validateCohort,
} from "@sleepgate/heads";
import type { HeadsFile } from "@sleepgate/schemas";
import { explained, headsFrom, refuseToOverwrite } from "./files.ts";
import { openCohort, type TableOptions } from "./open-cohort.ts";
import { predictionTable } from "./prediction-table.ts";

/** The options of `evaluateHeads` and `fitHeads`. They need `outcomes`, or `events` with `times`. */
export interface StudyOptions extends TableOptions, StudyChoices {
  /** For `evaluateHeads` a folder, and for `fitHeads` the heads file. Without it, neither is written. */
  out?: string;
  /** The path of a CSV file to write, with what was predicted of each night for each outcome. */
  predictions?: string;
}

/** The options of `evaluateHeads`. */
export interface EvaluateOptions extends Omit<StudyOptions, "byModality"> {
  /** Heads to test in place of the model's own scores: a file's path, or what `fitHeads` or `readHeads` gave. */
  heads?: string | HeadsFile;
}

/** A study, with the paths of the files that were written for it. */
export interface WrittenStudy extends Study {
  files: string[];
}

/** What `fitHeads` gives. `heads` is null when no outcome had enough events, and then no heads file is written. */
export interface FittedStudy extends WrittenStudy {
  heads: HeadsFile | null;
}

/** The table and the page, whose paths differ only in their ending. */
function findingPaths(stem: string): string[] {
  return [`${stem}.csv`, `${stem}.html`];
}

/** The heads file, and beside it the table and the page. A folder gets them under their usual names. */
async function fitPaths(out: string): Promise<string[]> {
  const isFolder = /[\\/]$/.test(out) || (await stat(out).catch(() => null))?.isDirectory();
  const path = isFolder ? join(out, "heads.json") : out;
  return [path, ...findingPaths(path.replace(/\.json$/i, ""))];
}

async function writeFindings(
  [csvPath, pagePath]: string[],
  task: StudyTask,
  { study, curves }: PicturedStudy,
): Promise<void> {
  const { renderStudy, studyCsv } = await import("@sleepgate/report/study");
  await writeAtomically(csvPath, studyCsv(study)).catch(explained);
  await writeAtomically(pagePath, renderStudy(task, study, curves)).catch(explained);
}

/** Those at which heads give a probability, if they have any. */
function horizonsOf({ heads }: HeadsFile): number[] | undefined {
  const horizons = heads.flatMap(({ baselineHazard }) => baselineHazard.map(({ years }) => years));
  return horizons.length > 0 ? horizons : undefined;
}

/**
 * Tests the model's own condition scores on a cohort, or with `heads` those that were fitted to another one, beside
 * age, sex and any covariates alone. `results` names the folders that `analyze` wrote. With `out`, it writes
 * evaluation.csv and evaluation.html there.
 *
 * @example
 * const { outcomes } = await evaluateHeads("results", { outcomes: "outcomes.csv", out: "study" });
 * for (const { name, cIndex, baselineCIndex } of outcomes) console.log(name, cIndex, baselineCIndex);
 */
export async function evaluateHeads(results: string | string[], options: EvaluateOptions): Promise<WrittenStudy> {
  const { outcomes, events, times, plan, idColumn, out, predictions, heads, ...choices } = options;
  const file = heads === undefined ? undefined : await headsFrom(heads);
  const settings = settingsOf({ ...choices, horizons: choices.horizons ?? (file && horizonsOf(file)) });
  const files = out === undefined ? [] : findingPaths(join(out, "evaluation"));
  await refuseToOverwrite([...files, predictions], [outcomes, events, times, plan, heads]);
  const cohort = await openCohort(results, options, settings, file && covariatesOf(file));
  const table = predictionTable(predictions);
  const found = await (file
    ? validateCohort(cohort, file, settings, table.add)
    : evaluateCohort(cohort, settings, table.add));
  if (out !== undefined) await writeFindings(files, file ? "validate" : "evaluate", found);
  return { ...found.study, files: [...files, ...(await table.write())] };
}

/**
 * Learns a head for each outcome from the night embedding, age, sex and any covariates, and tests it out of fold. With
 * `out`, it writes the heads file there, and a CSV and an HTML page of the same name beside it.
 *
 * @example
 * const { heads } = await fitHeads("results", { outcomes: "outcomes.csv", horizons: [3, 6], out: "heads.json" });
 */
export async function fitHeads(results: string | string[], options: StudyOptions): Promise<FittedStudy> {
  const { outcomes, events, times, plan, idColumn, out, predictions, ...choices } = options;
  const settings = settingsOf(choices);
  const files = out === undefined ? [] : await fitPaths(out);
  await refuseToOverwrite([...files, predictions], [outcomes, events, times, plan]);
  const table = predictionTable(predictions);
  const { heads, ...found } = await fitCohort(await openCohort(results, options, settings), settings, table.add);
  // An earlier heads file stays, and so must the table and the page that describe it.
  if (!heads) return { ...found.study, heads, files: [] };
  if (out !== undefined) {
    await writeAtomically(files[0], `${JSON.stringify(heads)}\n`).catch(explained);
    await writeFindings(files.slice(1), "fit", found);
  }
  return { ...found.study, heads, files: [...files, ...(await table.write())] };
}
