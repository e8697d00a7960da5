import { InputError } from "@sleepgate/edf-core";
import type { Sex, Warning } from "@sleepgate/schemas";
import { tabulate } from "@sleepgate/stats";
import { demographicInputs } from "./apply/score.ts";
import { cohortWarnings } from "./cohort-warnings.ts";
import { conditionFinder } from "./conditions.ts";
import type { CohortSummary } from "./findings.ts";
import type { ConditionLabel, Night, Nights } from "./nights.ts";
import type { Settings } from "./options.ts";
import { type Layout, plainLayout, wideLayout } from "./tables/layouts.ts";
import { type Matched, matchTable } from "./tables/match.ts";
import type { OutcomeColumn } from "./tables/outcome.ts";
import { copiesIn, demographicsIn, numberPeople, relativesIn } from "./tables/people.ts";
import { selectOutcomes } from "./tables/select.ts";
import { type TableFile, tableError } from "./tables/sheet.ts";

/** One table of outcomes, upstream's pair of wide tables, or both. */
export interface Tables {
  outcomes?: TableFile;
  wide?: { events: TableFile; times: TableFile };
}

/** The nights that the tables name. Each column has a value for each of them. */
export interface Cohort {
  model: Nights["model"];
  nights: Night[];
  /** Nights of one person share a number. */
  people: Float64Array;
  sexes: (Sex | null)[];
  /** Age and sex as a head takes them. */
  demographics: Float64Array[];
  outcomes: OutcomeColumn[];
  conditionOf(name: string): ConditionLabel | null;
  summary: CohortSummary;
  warnings: Warning[];
}

async function matchAll(files: TableFile[], nights: Night[]): Promise<Matched[]> {
  const tables: Matched[] = [];
  for (const file of files) {
    const table = await matchTable(file, nights);
    if (table.rowsOfNight.every((rows) => rows.length === 0)) {
      const heading = table.sheet.headings[table.sheet.idAt];
      const remedy = `Write there a recording's name or its results folder's, such as ${nights[0].id}.`;
      throw tableError(file.name, `No row's "${heading}" names any of the nights. ${remedy}`);
    }
    tables.push(table);
  }
  return tables;
}

/** `matched` has the plain table first, if there is one, and then the wide pair. */
function layoutOf(matched: Matched[], { outcomes, wide }: Tables, { timeUnit }: Settings): Layout {
  const [events, times] = matched.slice(-2);
  const layouts: Layout[] = [];
  if (outcomes) layouts.push(plainLayout(matched[0], timeUnit));
  if (wide) layouts.push(wideLayout(events, times, timeUnit));
  const all = layouts.flatMap((layout) => layout.outcomes);
  const twice = [...Map.groupBy(all, ({ name }) => name)].find(([, namesakes]) => namesakes.length > 1);
  if (twice) throw new InputError("bad-outcomes", `Two tables hold the outcome "${twice[0]}". Remove it from one.`);
  return { outcomes: all, warnings: layouts.flatMap((layout) => layout.warnings) };
}

/** Joins the tables to the nights. A table's age and sex are taken before a result's. */
export async function joinCohort(given: Nights, tables: Tables, settings: Settings): Promise<Cohort> {
  const files = [tables.outcomes, tables.wide?.events, tables.wide?.times].filter((file) => file !== undefined);
  const whole = await matchAll(files, given.nights);
  const isNamed = (_: unknown, night: number): boolean =>
    whole.some(({ rowsOfNight }) => rowsOfNight[night].length > 0);
  const nights = given.nights.filter(isNamed);
  const matched = whole.map((table) => ({ ...table, rowsOfNight: table.rowsOfNight.filter(isNamed) }));

  const conditionOf = conditionFinder(given.conditions);
  const layout = selectOutcomes(layoutOf(matched, tables, settings), settings.outcome, conditionOf);
  const tabled = demographicsIn(matched);
  const ages = nights.map(({ age }, night) => tabled[night].age ?? age);
  const sexes = nights.map(({ sex }, night) => tabled[night].sex ?? sex);
  const inputs = nights.map((_, night) => demographicInputs(ages[night], sexes[night]));
  const copies = copiesIn(nights);
  const people = numberPeople(nights.length, [...matched.flatMap(relativesIn), ...copies]);

  const summary: CohortSummary = {
    nights: nights.length,
    people: new Set(people).size,
    unmatchedNights: given.nights.filter((night, index) => !isNamed(night, index)).map(({ id }) => id),
    unmatchedRows: matched.flatMap(({ unmatchedRows }) => unmatchedRows),
    missingAge: ages.filter((age) => age === null).length,
    missingSex: sexes.filter((sex) => sex === null).length,
  };
  const hasPersonColumn = matched.some(({ sheet }) => sheet.personAt !== undefined);
  const usesScores = layout.outcomes.some(({ name }) => conditionOf(name));
  const isUntold = ({ age, sex }: Night, night: number): boolean =>
    (age === null && ages[night] !== null) || (sex === null && sexes[night] !== null);
  const untold = usesScores ? nights.filter(isUntold).length : 0;
  return {
    model: given.model,
    nights,
    people,
    sexes,
    demographics: [0, 1].map((input) => tabulate(nights.length, (night) => inputs[night][input])),
    outcomes: layout.outcomes,
    conditionOf,
    summary,
    warnings: [...cohortWarnings({ given, summary, copies, hasPersonColumn, untold }), ...layout.warnings],
  };
}
