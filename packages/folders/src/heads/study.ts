import { realpath, stat } from "node:fs/promises";
import { join } from "node:path";
import { explainError, parseFile, writeAtomically } from "@sleepgate/analysis/files";
import { InputError } from "@sleepgate/edf-core";
import {
  type Cohort,
  type Curves,
  evaluateCohort,
  fitCohort,
  gatherNights,
  joinCohort,
  type Settings,
  type Study,
  type StudyChoices,
  settingsOf,
  type Tables,
} from "@sleepgate/heads";
import type { HeadsFile } from "@sleepgate/schemas";
import { savedResults } from "./saved-results.ts";

/** The options of `evaluateHeads` and `fitHeads`. They need `outcomes`, or `events` with `times`. */
export interface StudyOptions extends StudyChoices {
  /** The path of a table with an `id`, and a column or two for each outcome. */
  outcomes?: string;
  /** The path of upstream's is_event.csv. */
  events?: string;
  /** The path of upstream's time_to_event.csv. */
  times?: string;
  /** For `evaluateHeads` a folder, and for `fitHeads` the heads file. Without it, nothing is written. */
  out?: string;
}

/** A study, with the paths of the files that were written for it. */
export interface WrittenStudy extends Study {
  files: string[];
}

/** What `fitHeads` gives. `heads` is null when no outcome had enough events, and then no heads file is written. */
export interface FittedStudy extends WrittenStudy {
  heads: HeadsFile | null;
}

type TablePaths = Pick<StudyOptions, "outcomes" | "events" | "times">;

/** A program's caller is told of a bad path in the same words as the command's. */
export function explained(error: unknown): never {
  throw explainError(error);
}

/** Writing over an input would lose it. */
export async function refuseToOverwrite(outputs: string[], inputs: (string | undefined)[]): Promise<void> {
  const realPathOf = (path?: string): Promise<string | null> | null => (path ? realpath(path).catch(() => null) : null);
  const taken = await Promise.all(inputs.map(realPathOf));
  for (const output of outputs) {
    const real = await realPathOf(output);
    if (real && taken.includes(real)) {
      throw new InputError("usage", `${output} is one of the inputs, and would be written over. Choose another --out.`);
    }
  }
}

async function readTables({ outcomes, events, times }: TablePaths): Promise<Tables> {
  if (Boolean(events) !== Boolean(times) || !(outcomes || events)) {
    throw new InputError("usage", "Give the outcomes with --outcomes, or with both --events and --times.");
  }
  const read = (name: string): Promise<{ name: string; bytes: Uint8Array }> =>
    parseFile(name, (bytes) => ({ name, bytes }));
  return {
    outcomes: outcomes ? await read(outcomes) : undefined,
    wide: events && times ? { events: await read(events), times: await read(times) } : undefined,
  };
}

async function openCohort(results: string | string[], paths: TablePaths, settings: Settings): Promise<Cohort> {
  const tables = await readTables(paths);
  const nights = await gatherNights(savedResults([results].flat(), settings.onProgress)).catch(explained);
  settings.onProgress?.({ step: "Reading outcomes", fraction: 0 });
  return joinCohort(nights, tables, settings);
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
  task: "evaluate" | "fit",
  study: Study,
  curves: Curves[],
): Promise<void> {
  const { renderStudy, studyCsv } = await import("@sleepgate/report/study");
  await writeAtomically(csvPath, studyCsv(study)).catch(explained);
  await writeAtomically(pagePath, renderStudy(task, study, curves)).catch(explained);
}

/**
 * Tests the model's own condition scores on a cohort, beside age and sex alone. `results` names the folders that
 * `analyze` wrote. With `out`, it writes evaluation.csv and evaluation.html there.
 *
 * @example
 * const { outcomes } = await evaluateHeads("results", { outcomes: "outcomes.csv", out: "study" });
 * for (const { name, cIndex, baselineCIndex } of outcomes) console.log(name, cIndex, baselineCIndex);
 */
export async function evaluateHeads(results: string | string[], options: StudyOptions): Promise<WrittenStudy> {
  const { outcomes, events, times, out, ...choices } = options;
  const settings = settingsOf(choices);
  const files = out === undefined ? [] : findingPaths(join(out, "evaluation"));
  await refuseToOverwrite(files, [outcomes, events, times]);
  const { study, curves } = await evaluateCohort(await openCohort(results, options, settings), settings);
  if (out !== undefined) await writeFindings(files, "evaluate", study, curves);
  return { ...study, files };
}

/**
 * Learns a head for each outcome from the night embedding, age and sex, and tests it out of fold. With `out`, it writes
 * the heads file there, and a CSV and an HTML page of the same name beside it.
 *
 * @example
 * const { heads } = await fitHeads("results", { outcomes: "outcomes.csv", horizons: [3, 6], out: "heads.json" });
 */
export async function fitHeads(results: string | string[], options: StudyOptions): Promise<FittedStudy> {
  const { outcomes, events, times, out, ...choices } = options;
  const settings = settingsOf(choices);
  const files = out === undefined ? [] : await fitPaths(out);
  await refuseToOverwrite(files, [outcomes, events, times]);
  const { study, curves, heads } = await fitCohort(await openCohort(results, options, settings), settings);
  // An earlier heads file stays, and so must the table and the page that describe it.
  if (files.length === 0 || !heads) return { ...study, heads, files: [] };
  await writeAtomically(files[0], `${JSON.stringify(heads)}\n`).catch(explained);
  await writeFindings(files.slice(1), "fit", study, curves);
  return { ...study, heads, files };
}
