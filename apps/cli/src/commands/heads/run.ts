import { InputError } from "@sleepgate/edf-core";
import {
  evaluateHeads,
  fitHeads,
  type Progress,
  planHeads,
  predictFromResults,
  type WrittenStudy,
  writeSyntheticCohort,
} from "@sleepgate/library";
import { clearProgress, note, print, printJson, showProgress } from "../../terminal.ts";
import { findingLines } from "./finding-lines.ts";
import type { ApplyFlags, EvaluateFlags, FitFlags, PlanFlags, SynthFlags } from "./flags.ts";
import { predictionLines, predictionNotes, studyNotes } from "./lines.ts";
import { planLines } from "./reading-lines.ts";

/** A log gets a line whenever the label changes, so there the label counts in quarters. */
function onProgress({ step, fraction }: Progress): void {
  showProgress(process.stderr.isTTY ? step : `${step}: ${25 * Math.floor(4 * fraction)}%`, fraction);
}

function show(study: WrittenStudy, ownName: string, json: boolean | undefined): void {
  clearProgress();
  for (const line of studyNotes(study)) note(`warning: ${line}`);
  if (json) printJson(study);
  else print(...findingLines(study, ownName));
  if (study.files.length > 0) (json ? note : print)(`Wrote ${study.files.join(", ")}`);
}

export async function plan(paths: string[], { json, ...options }: PlanFlags): Promise<void> {
  const draft = await planHeads(paths, { ...options, onProgress });
  clearProgress();
  for (const line of studyNotes(draft)) note(`warning: ${line}`);
  if (json) printJson(draft);
  else print(...planLines(draft));
  if (options.out) (json ? note : print)(`Wrote ${options.out}. Correct it where it is wrong, and give it as --plan.`);
}

export async function evaluate(paths: string[], { json, ...options }: EvaluateFlags): Promise<void> {
  const out = options.out ?? (json ? undefined : "study");
  show(await evaluateHeads(paths, { ...options, out, onProgress }), options.heads ? "Head" : "Model", json);
}

export async function fit(paths: string[], { json, ...options }: FitFlags): Promise<void> {
  const out = options.out ?? (json ? undefined : "heads.json");
  const { heads, ...study } = await fitHeads(paths, { ...options, out, onProgress });
  show(study, "Out of fold", json);
  if (heads) return;
  const [{ name, reason }] = study.outcomes;
  throw new InputError("no-heads", `No head could be fitted, so nothing was written. ${name}: ${reason}`);
}

export async function apply(paths: string[], { json, ...options }: ApplyFlags): Promise<void> {
  const predictions = await predictFromResults(paths, { ...options, onProgress });
  clearProgress();
  for (const line of predictionNotes(predictions)) note(`warning: ${line}`);
  if (json) printJson(predictions);
  else print(...predictionLines(predictions));
  if (options.out) (json ? note : print)(`Wrote ${options.out}`);
}

export async function synth(folder: string, { json, ...options }: SynthFlags): Promise<void> {
  const { people, nights } = await writeSyntheticCohort(folder, options);
  if (json) printJson({ out: folder, people, nights });
  else print(`Wrote ${folder}: ${nights} made-up nights of ${people} people, with their outcomes.`);
}
