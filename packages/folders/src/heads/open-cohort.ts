import { InputError } from "@sleepgate/edf-core";
import { type Cohort, gatherNights, joinCohort, type Settings, type StudyPlan, type Tables } from "@sleepgate/heads";
import type { Covariate } from "@sleepgate/schemas";
import { explained, planFrom, readTableFile } from "./files.ts";
import { savedResults } from "./saved-results.ts";

/** The tables of a study, and how to read them. It needs `outcomes`, or `events` with `times`. */
export interface TableOptions {
  /** The path of a table with an id, and a column or two for each outcome. */
  outcomes?: string;
  /** The path of upstream's is_event.csv. */
  events?: string;
  /** The path of upstream's time_to_event.csv. */
  times?: string;
  /** How to read the table: a plan file's path, or what it would hold. */
  plan?: string | StudyPlan;
  /** The heading of the column that names the nights. By default the values decide. */
  idColumn?: string;
}

async function readTables({ outcomes, events, times, plan, idColumn }: TableOptions): Promise<Tables> {
  if (Boolean(events) !== Boolean(times) || !(outcomes || events)) {
    throw new InputError("usage", "Give the outcomes with --outcomes, or with both --events and --times.");
  }
  return {
    plan: await planFrom(plan, idColumn),
    outcomes: outcomes ? await readTableFile(outcomes) : undefined,
    wide: events && times ? { events: await readTableFile(events), times: await readTableFile(times) } : undefined,
  };
}

/** Joins the results under some folders to their tables. `covariates` are those of heads that are to be tested. */
export async function openCohort(
  results: string | string[],
  options: TableOptions,
  settings: Settings,
  covariates: Covariate[] = [],
): Promise<Cohort> {
  const tables = await readTables(options);
  const { onProgress, byModality } = settings;
  const wanted = {
    measures: covariates.length > 0 || Boolean(tables.plan?.covariates?.length),
    modalities: byModality,
  };
  const nights = await gatherNights(savedResults([results].flat(), onProgress, wanted)).catch(explained);
  onProgress?.({ step: "Reading outcomes", fraction: 0 });
  return joinCohort(nights, { ...tables, covariates }, settings);
}
