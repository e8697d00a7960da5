import { InputError } from "@sleepgate/edf-core";
import type { Covariate, Warning } from "@sleepgate/schemas";
import { tabulate } from "@sleepgate/stats";
import { isBlank, quote } from "@sleepgate/tables";
import type { CovariateValue } from "../apply/inputs.ts";
import type { Features, Place } from "../nights.ts";
import { covariateName } from "../plan/describe.ts";
import type { CovariatePlan, Plan } from "../plan/plan.ts";
import { answerOf, isNumeric, numbersIn } from "./cells.ts";
import { type Column, codesIn, columnOf, distinctCodes, withoutMissing } from "./column.ts";
import { classCodeWarnings } from "./lone.ts";
import type { Matched } from "./match.ts";
import { refuseMissingCodes, suspectsMissingCodes } from "./missing-codes.ts";
import { findColumn } from "./sheet.ts";

/** A column with more different words than this holds remarks or ids. */
const MOST_LEVELS = 20;
const MOST_SITES = 100;

/** Where covariates come from: a table, if there is one, and then the nights' own figures. */
export interface Sources {
  table: Matched | null;
  nights: (Place & Features)[];
  plan: Plan;
}

/** A covariate, with each night's value. */
export interface CovariateColumn {
  covariate: Covariate;
  values: CovariateValue[];
  /** How it was read. */
  plan: CovariatePlan;
  warnings: Warning[];
}

function featureColumn(nights: Sources["nights"], kind: keyof Features, heading: string): Column | null {
  if (!nights.some((night) => night[kind] && Object.hasOwn(night[kind], heading))) return null;
  const cells = nights.map((night) => String(night[kind]?.[heading] ?? ""));
  const refuse = (night: number, remedy: string): Error =>
    new InputError(
      "bad-outcomes",
      `The night ${nights[night].id} has ${quote(cells[night])} as its ${heading}. ${remedy}`,
    );
  return { heading, cells, refuse };
}

/** A column of the table, or else one that a table of nights passed through. */
function usersColumn({ table, nights, plan }: Sources, name: string): Column | null {
  const at = table ? findColumn(table.sheet, name) : undefined;
  const column = table && at !== undefined ? columnOf(table, at) : featureColumn(nights, "columns", name);
  return column && withoutMissing(column, plan.missing);
}

const holdsAnswers = ({ cells }: Column): boolean =>
  cells.every((cell) => isBlank(cell) || !Number.isNaN(answerOf(cell)));

/** Yes and no count as 1 and 0. */
function amountsIn(column: Column, source: Covariate["source"], plan: Plan): Float64Array {
  const { cells } = column;
  if (source === "measure") return tabulate(cells.length, (night) => Number(cells[night] || Number.NaN));
  if (holdsAnswers(column)) return tabulate(cells.length, (night) => answerOf(cells[night]));
  const amounts = numbersIn(column);
  if (suspectsMissingCodes(plan)) refuseMissingCodes(column, amounts, "value");
  return amounts;
}

function valuesIn(column: Column, { source, levels }: Covariate, plan: Plan): CovariateValue[] {
  if (levels) return codesIn(column).map((code) => code || null);
  return Array.from(amountsIn(column, source, plan), (amount) => (Number.isNaN(amount) ? null : amount));
}

/** The commonest comes first, and is what the others are compared with. */
function levelsIn(column: Column, most: number): string[] {
  const codes = codesIn(column);
  const nightsByCode = Map.groupBy(codes, String);
  const countOf = (code: string): number => nightsByCode.get(code)?.length ?? 0;
  const levels = distinctCodes(codes).sort((a, b) => countOf(b) - countOf(a));
  if (levels.length <= most) return levels;
  const remedy = `That column has ${levels.length} different values, where at most ${most} can be used. Group them.`;
  throw column.refuse(codes.indexOf(levels[most]), remedy);
}

function planOf({ name, source, levels }: Covariate, categories?: boolean): CovariatePlan {
  return source === "measure" ? { measure: name } : { column: name, categories: levels ? true : categories };
}

function notFound(role: string, name: string): InputError {
  return new InputError(
    "bad-plan",
    `The plan's ${role} ${quote(name)} is neither a column of the table nor one of features.csv. Correct its name.`,
  );
}

/** One of a plan's covariates. The table's column is taken before a measure of the same name. */
function plannedCovariate(planned: CovariatePlan, sources: Sources): CovariateColumn {
  const name = covariateName(planned);
  const own = "column" in planned ? usersColumn(sources, name) : null;
  const column = own ?? featureColumn(sources.nights, "measures", name);
  if (!column) throw notFound("covariate", name);
  if (column.cells.every(isBlank)) {
    throw new InputError("bad-plan", `No night has a value for the covariate ${quote(name)}. Take it out of the plan.`);
  }
  const stated = "column" in planned ? planned.categories : undefined;
  const areCategories = stated ?? !(isNumeric(column) || holdsAnswers(column));
  const covariate: Covariate = { name, source: own ? "table" : "measure" };
  if (areCategories) covariate.levels = levelsIn(column, MOST_LEVELS);
  const values = valuesIn(column, covariate, sources.plan);
  const mayBeCodes = own && stated === undefined && !areCategories;
  const remedy = `give it as {"column": ${quote(name)}, "categories": true}.`;
  const amounts = Float64Array.from(values, (value) => Number(value ?? Number.NaN));
  return {
    covariate,
    values,
    plan: planOf(covariate, stated),
    warnings: mayBeCodes ? classCodeWarnings(name, amounts, remedy) : [],
  };
}

/** A covariate that a head was fitted with, read in the same way. A measure of ours never stands in for a column. */
function fittedCovariate(covariate: Covariate, sources: Sources): CovariateColumn {
  const { name, source } = covariate;
  const column = source === "table" ? usersColumn(sources, name) : featureColumn(sources.nights, "measures", name);
  if (column)
    return { covariate, values: valuesIn(column, covariate, sources.plan), plan: planOf(covariate), warnings: [] };
  const remedy = source === "table" ? "Give the table a column of that name." : "Analyse the nights again.";
  throw new InputError("no-covariate", `The heads need the covariate ${quote(name)}. ${remedy}`);
}

/** The covariates of fitted heads, and then those that only the plan has. */
export function covariatesIn(sources: Sources, fitted: Covariate[] = []): CovariateColumn[] {
  const planned = new Map(sources.plan.covariates?.map((covariate) => [covariateName(covariate), covariate]));
  // Every head has age and sex already.
  const { table } = sources;
  const demographics = [table?.roles.age, table?.roles.sex].flatMap((at) => table?.sheet.headings[at ?? -1] ?? []);
  for (const name of ["age", "sex", ...demographics, ...fitted.map((covariate) => covariate.name)])
    planned.delete(name);
  return [
    ...fitted.map((covariate) => fittedCovariate(covariate, sources)),
    ...[...planned.values()].map((covariate) => plannedCovariate(covariate, sources)),
  ];
}

/** The sites' names, and each night's index among them. That of a night with no site is NaN. */
export function sitesIn(name: string, sources: Sources): { names: string[]; indices: Float64Array } {
  const column = usersColumn(sources, name);
  if (!column) throw notFound("site", name);
  const codes = codesIn(column);
  const levels = distinctCodes(levelsIn(column, MOST_SITES));
  return {
    names: levels.map((level) => column.cells[codes.indexOf(level)]),
    indices: Float64Array.from(codes, (code) => (code ? levels.indexOf(code) : Number.NaN)),
  };
}
