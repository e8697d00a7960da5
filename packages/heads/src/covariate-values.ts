import { InputError } from "@sleepgate/edf-core";
import type { HeadsFile, Warning } from "@sleepgate/schemas";
import { covariatesOf } from "./apply/file.ts";
import type { Person } from "./apply/night.ts";
import { listed } from "./listed.ts";
import type { Features, Place } from "./nights.ts";
import type { Plan } from "./plan/plan.ts";
import { covariatesIn } from "./tables/covariates.ts";
import { matchTable } from "./tables/match.ts";
import type { TableFile } from "./tables/sheet.ts";

/**
 * Each night's values for the covariates that heads took from the user's table. They come from `file`, or else from
 * the columns that a table of nights passed through.
 */
export async function covariateValuesFor(
  heads: HeadsFile,
  nights: (Place & Features)[],
  file: TableFile | undefined,
  plan: Plan,
): Promise<{ values: Person["covariates"][]; warnings: Warning[] }> {
  const needed = covariatesOf(heads).filter(({ source }) => source === "table");
  const lacking = needed.filter(({ name }) => !nights.some(({ columns }) => columns && Object.hasOwn(columns, name)));
  if (!file && lacking.length > 0) {
    const names = listed(lacking.map(({ name }) => name));
    throw new InputError(
      "no-covariate",
      `The heads need ${names}. Give a table with an id and those columns as --covariates.`,
    );
  }
  const table = file && needed.length > 0 ? await matchTable(file, nights, plan) : null;
  const columns = covariatesIn({ table, nights, plan: { ...plan, covariates: [] } }, needed);
  const valuesOf = (night: number): Person["covariates"] =>
    Object.fromEntries(columns.map(({ covariate, values }) => [covariate.name, values[night]]));
  return { values: nights.map((_, night) => valuesOf(night)), warnings: table?.warnings ?? [] };
}
