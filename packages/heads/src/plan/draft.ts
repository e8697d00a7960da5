import { InputError } from "@sleepgate/edf-core";
import type { Warning } from "@sleepgate/schemas";
import type { Cohort } from "../cohort.ts";
import { countsOf, followUpYearsOf } from "../figures/counts.ts";
import type { CohortSummary, Counts, Finding } from "../findings.ts";
import { sampleOf } from "../sample.ts";
import type { OutcomeColumn } from "../tables/outcome.ts";
import type { OutcomePlan, Plan } from "./plan.ts";

/** What an outcome holds, when it is read as the plan says. */
export type Found = Counts & Pick<Finding, "followUpYears" | "leftOut">;

/** What Sleepgate would assume of a table. */
export interface Draft {
  /** An outcome has `found` unless it cannot be read yet, and then a warning says why. */
  plan: Omit<Plan, "outcomes"> & { outcomes: (OutcomePlan & { found?: Found })[] };
  cohort: CohortSummary;
  warnings: Warning[];
}

type Drafted = { plan: Draft["plan"]["outcomes"][number]; warnings: Warning[] };

function draftOutcome(cohort: Cohort, { plan, doubt, read }: OutcomeColumn): Drafted {
  const guessed = doubt ? [{ code: "check-plan", message: `${doubt} The plan reads it so: check that.` }] : [];
  try {
    const outcome = read();
    const sample = sampleOf(cohort, outcome);
    const found = { ...countsOf(sample), followUpYears: followUpYearsOf(sample), leftOut: sample.leftOut };
    return { plan: { ...outcome.plan, found }, warnings: [...guessed, ...outcome.warnings] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const unread = { code: "unread-outcome", message: error.message };
    return { plan: { ...plan, found: undefined }, warnings: [...guessed, unread] };
  }
}

/** The whole plan of a cohort's table. What would stop a study is only a warning here, so that it can be put right. */
export function draftPlan(cohort: Cohort): Draft {
  const drafts = cohort.outcomes.map((column) => draftOutcome(cohort, column));
  const unread = cohort.faults.map(({ message }) => ({ code: "unread-column", message }));
  return {
    plan: { ...cohort.reading, outcomes: drafts.map(({ plan }) => plan) },
    cohort: cohort.summary,
    warnings: [...cohort.warnings, ...unread, ...drafts.flatMap(({ warnings }) => warnings)],
  };
}
