import { InputError } from "@sleepgate/edf-core";
import type { Covariate, Sex, Warning } from "@sleepgate/schemas";
import { tabulate } from "@sleepgate/stats";
import { covariateInputs, demographicInputs } from "./apply/inputs.ts";
import { characteristicsOf } from "./characteristics.ts";
import { cohortWarnings } from "./cohort-warnings.ts";
import { conditionFinder } from "./conditions.ts";
import type { CohortSummary, Reading } from "./findings.ts";
import type { ConditionLabel, Night, Nights } from "./nights.ts";
import type { Settings } from "./options.ts";
import { NO_PLAN, type Plan } from "./plan/plan.ts";
import { type CovariateColumn, covariatesIn, sitesIn } from "./tables/covariates.ts";
import { demographicsIn } from "./tables/demographics.ts";
import { type Layout, plainLayout, wideLayout } from "./tables/layouts.ts";
import { type Matched, matchTable } from "./tables/match.ts";
import type { OutcomeColumn } from "./tables/outcome.ts";
import { copiesIn, namesakesIn, numberPeople, relativesIn } from "./tables/people.ts";
import { selectOutcomes } from "./tables/select.ts";
import type { TableFile } from "./tables/sheet.ts";

/** One table of outcomes, upstream's pair of wide tables, or both. */
export interface Tables {
  outcomes?: TableFile;
  wide?: { events: TableFile; times: TableFile };
  /** How to read them. What it says of columns is about the first of them. */
  plan?: Plan;
  /** Those of heads that are to be tested. They join the plan's. */
  covariates?: Covariate[];
}

/** The nights that the tables name. Each column has a value for each of them. */
export interface Cohort {
  model: Nights["model"];
  nights: Night[];
  /** Nights of one person share a number. */
  people: Float64Array;
  sexes: (Sex | null)[];
  /** Age, sex and then the covariates, as a head takes them. */
  known: Float64Array[];
  covariates: CovariateColumn[];
  sites: { names: string[]; indices: Float64Array } | null;
  outcomes: OutcomeColumn[];
  conditionOf(name: string): ConditionLabel | null;
  reading: Reading;
  summary: CohortSummary;
  warnings: Warning[];
  /** Why the table's ages or sexes were not read. A study stops at the first. */
  faults: InputError[];
}

/** `matched` has the plain table first, if there is one, and then the wide pair. */
function layoutOf(matched: Matched[], { outcomes, wide, plan = NO_PLAN }: Tables, { timeUnit }: Settings): Layout {
  const [events, times] = matched.slice(-2);
  const layouts: Layout[] = [];
  if (outcomes) layouts.push(plainLayout(matched[0], plan, timeUnit));
  if (wide) layouts.push(wideLayout(events, times, plan, timeUnit));
  const all = layouts.flatMap((layout) => layout.outcomes);
  const twice = [...Map.groupBy(all, ({ name }) => name)].find(([, namesakes]) => namesakes.length > 1);
  if (twice) throw new InputError("bad-outcomes", `There are two outcomes called "${twice[0]}". Rename or remove one.`);
  return { outcomes: all, warnings: layouts.flatMap((layout) => layout.warnings) };
}

function readingOf({ sheet, roles }: Matched, plan: Plan, sex: Plan["sex"], covariates: CovariateColumn[]): Reading {
  const headingAt = (at?: number): string | null => (at === undefined ? null : sheet.headings[at]);
  return {
    version: 1,
    id: sheet.headings[roles.id],
    visit: plan.visit === null ? null : (headingAt(roles.visit) ?? undefined),
    person: headingAt(roles.person),
    age: headingAt(roles.age),
    sex,
    missing: plan.missing,
    covariates: covariates.map(({ plan: found }) => found),
    site: plan.site ?? null,
  };
}

/** From a row for each night to a column for each input. */
function columnsOf(rows: number[][]): Float64Array[] {
  return rows[0].map((_, input) => tabulate(rows.length, (night) => rows[night][input]));
}

/** Joins the tables to the nights. A table's age and sex are taken before a result's. */
export async function joinCohort(given: Nights, tables: Tables, settings: Settings): Promise<Cohort> {
  const { plan = NO_PLAN } = tables;
  const files = [tables.outcomes, tables.wide?.events, tables.wide?.times].filter((file) => file !== undefined);
  const planOf = (table: number): Plan => (table === 0 ? plan : NO_PLAN);
  const whole: Matched[] = [];
  for (const [table, file] of files.entries()) whole.push(await matchTable(file, given.nights, planOf(table)));
  const isNamed = (_: unknown, night: number): boolean =>
    whole.some(({ rowsOfNight }) => rowsOfNight[night].length > 0);
  const nights = given.nights.filter(isNamed);
  const matched = whole.map((table) => ({ ...table, rowsOfNight: table.rowsOfNight.filter(isNamed) }));

  const sources = { table: matched[0], nights, plan };
  const covariates = covariatesIn(sources, tables.covariates);
  const sites = plan.site ? sitesIn(plan.site, sources) : null;
  const demographics = matched.map((table, at) => demographicsIn(table, planOf(at)));
  const reading = readingOf(matched[0], plan, demographics[0].sex, covariates);
  const conditionOf = conditionFinder(given.conditions);
  const wholeLayout = layoutOf(matched, { ...tables, plan: { ...plan, covariates: reading.covariates } }, settings);
  const layout = selectOutcomes(wholeLayout, settings.outcome, conditionOf);

  const tabled = demographics.map(({ people }) => people);
  const ages = nights.map(({ age }, night) => tabled.map((people) => people[night].age).find(Number.isFinite) ?? age);
  const sexes = nights.map(({ sex }, night) => tabled.map((people) => people[night].sex).find(Boolean) ?? sex);
  const inputs = nights.map((_, night) => [
    ...demographicInputs(ages[night], sexes[night]),
    ...covariates.flatMap(({ covariate, values }) => covariateInputs(covariate, values[night])),
  ]);
  const copies = copiesIn(nights);
  const people = numberPeople(nights.length, [...matched.flatMap(relativesIn), ...namesakesIn(nights), ...copies]);

  const summary: CohortSummary = {
    nights: nights.length,
    people: new Set(people).size,
    withoutOutput: given.withoutOutput.length,
    unmatchedNights: given.nights.filter((night, index) => !isNamed(night, index)).map(({ id }) => id),
    unmatchedRows: matched.flatMap(({ unmatchedRows }) => unmatchedRows),
    missingAge: ages.filter((age) => age === null).length,
    missingSex: sexes.filter((sex) => sex === null).length,
    characteristics: characteristicsOf({ ages, sexes, covariates, sites }),
  };
  const hasPersonColumn =
    matched.some(({ roles }) => roles.person !== undefined) || nights.some(({ columns }) => columns?.person);
  const usesScores = layout.outcomes.some(({ name }) => conditionOf(name));
  const isUntold = ({ age, sex }: Night, night: number): boolean =>
    (age === null && ages[night] !== null) || (sex === null && sexes[night] !== null);
  const untold = usesScores ? nights.filter(isUntold).length : 0;
  return {
    model: given.model,
    nights,
    people,
    sexes,
    known: columnsOf(inputs),
    covariates,
    sites,
    outcomes: layout.outcomes,
    conditionOf,
    reading,
    summary,
    warnings: [
      ...cohortWarnings({ given, summary, copies, hasPersonColumn, untold }),
      ...matched[0].warnings,
      ...covariates.flatMap(({ warnings }) => warnings),
      ...layout.warnings,
    ],
    faults: demographics.flatMap(({ faults }) => faults),
  };
}
