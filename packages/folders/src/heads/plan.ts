import { writeAtomically } from "@sleepgate/analysis/files";
import { type Draft, draftPlan, type StudyChoices, settingsOf } from "@sleepgate/heads";
import { explained, refuseToOverwrite } from "./files.ts";
import { openCohort, type TableOptions } from "./open-cohort.ts";

/** The options of `planHeads`. */
export interface PlanOptions
  extends Pick<TableOptions, "plan" | "idColumn">,
    Pick<StudyChoices, "outcome" | "timeUnit" | "onProgress"> {
  /** The path of the table of outcomes. */
  outcomes: string;
  /** The path of the plan file. Without it, nothing is written. */
  out?: string;
}

/** What `planHeads` gives. */
export interface WrittenPlan extends Draft {
  files: string[];
}

/**
 * Says how a table of outcomes would be read, and what each outcome then holds. Given a `plan`, it fills in the rest.
 * Where a study would stop, it only warns.
 *
 * @example
 * const { plan } = await planHeads("results", { outcomes: "outcomes.csv" });
 * await fitHeads("results", { outcomes: "outcomes.csv", plan: { ...plan, covariates: ["bmi"] } });
 */
export async function planHeads(results: string | string[], options: PlanOptions): Promise<WrittenPlan> {
  const { outcomes, plan, idColumn, out, ...choices } = options;
  await refuseToOverwrite([out], [outcomes]);
  const draft = draftPlan(await openCohort(results, options, settingsOf(choices)));
  if (out === undefined) return { ...draft, files: [] };
  await writeAtomically(out, `${JSON.stringify(draft.plan, null, 2)}\n`).catch(explained);
  return { ...draft, files: [out] };
}
