import type { Warning } from "@sleepgate/schemas";
import { quote, type TimeUnit, unitOfWord } from "@sleepgate/tables";
import { outcomeKey, phecodeOf } from "../conditions.ts";
import type { OutcomePlan, Plan, TimedOutcome } from "../plan/plan.ts";
import { isNumeric } from "./cells.ts";
import { type Column, columnOf, plannedColumn, withoutMissing } from "./column.ts";
import { holdsDates } from "./dates.ts";
import { datedOutcome, timedOutcome } from "./follow-up.ts";
import { loneOutcome, positiveCodes } from "./lone.ts";
import type { Matched } from "./match.ts";
import { suspectsMissingCodes } from "./missing-codes.ts";
import type { Outcome, OutcomeColumn, Source } from "./outcome.ts";
import { findColumn, type Sheet, tableError } from "./sheet.ts";
import { looksLikeId, suspectsAmong, untimedStatusWarnings } from "./suspects.ts";
import { unitInHeading } from "./units.ts";

/** The outcomes that tables hold, and what was odd about their columns. */
export interface Layout {
  outcomes: OutcomeColumn[];
  warnings: Warning[];
}

/** Such as "death_time", "Death time (days)" and "death_time_days". */
const TIME_HEADING = /^(?<name>.+?)[-_. ]time(?:[-_. ,]*(?:in[-_ ])?(?<suffix>\p{L}+)|[-_. ]*[([].*[)\]])?$/iu;
const EVENT_HEADING = /^(?<name>.+?)[-_. ]event(?:\s*[([].*[)\]])?$/i;
/** What pandas and R call the row numbers that they write. */
const ROW_NUMBERS = /^(|unnamed: \d+|\.\.\.\d+|x|#)$/i;

interface Heading {
  at: number;
  name: string;
}

/** The columns that say neither whom a row is about nor what is known of them. */
function freeHeadings({ sheet, roles }: Matched, plan?: Plan): Heading[] {
  const known = [plan?.site, ...(plan?.covariates ?? []).map((covariate) => "column" in covariate && covariate.column)];
  const taken = [...Object.values(roles), ...known.map((name) => name && findColumn(sheet, name))];
  const isFree = ({ at, name }: Heading): boolean =>
    !taken.includes(at) && !(name === "" || (at === 0 && ROW_NUMBERS.test(name)));
  return sheet.headings.map((name, at) => ({ at, name })).filter(isFree);
}

function byKey(sheet: Sheet, headings: Heading[], keyOf = outcomeKey): Map<string, Heading> {
  const found = new Map<string, Heading>();
  for (const heading of headings) {
    const twin = found.get(keyOf(heading.name));
    if (twin) {
      const both = [twin, heading].map(({ at }) => quote(sheet.headings[at])).join(" and ");
      throw tableError(sheet.name, `The columns ${both} name the same outcome. Rename or remove one.`);
    }
    found.set(keyOf(heading.name), heading);
  }
  return found;
}

/** Each NAME_time that has its NAME_event. */
function pairsAmong(sheet: Sheet, headings: Heading[]): TimedOutcome[] {
  function named(pattern: RegExp): Map<string, Heading> {
    const matches = headings.flatMap(({ at, name }) => {
      const parts = pattern.exec(name)?.groups;
      return parts && (!parts.suffix || unitOfWord(parts.suffix.toLowerCase())) ? { at, name: parts.name } : [];
    });
    return byKey(sheet, matches);
  }
  const events = named(EVENT_HEADING);
  return [...named(TIME_HEADING)].flatMap(([key, { at, name }]) => {
    const event = events.get(key);
    if (!event) return [];
    const time = { column: sheet.headings[at], unit: unitInHeading(sheet.headings[at]) };
    return { name, time, event: { column: sheet.headings[event.at] } };
  });
}

function asideOf(column: Column, pairs: TimedOutcome[]): Warning | undefined {
  const unused = (code: string, why: string): Warning => ({
    code,
    message: `The column ${quote(column.heading)} was not used, since ${why}`,
  });
  if (pairs.some(({ name }) => outcomeKey(name) === outcomeKey(column.heading))) {
    return unused("unused-column", "a pair of time and event columns has its name.");
  }
  if (holdsDates(column)) return unused("unused-column", "it holds dates. A plan can read follow-up from them.");
  if (looksLikeId(column)) {
    return unused("id-column", `it looks like an id. If it says who is who, name it as "person" in a plan.`);
  }
  return isNumeric(column) || positiveCodes(column) ? undefined : unused("unused-column", "it holds text.");
}

interface Guess extends Omit<OutcomeColumn, "name" | "read"> {
  /** The column, if it was taken for an outcome by itself for want of a plan. */
  alone?: Column;
}

/** With no plan, NAME_time with NAME_event is a time-to-event outcome, and any other column stands alone. */
function guessOutcomes(table: Matched, plan: Plan): Guess[] {
  const { sheet } = table;
  const headings = freeHeadings(table, plan);
  const pairs = pairsAmong(sheet, headings);
  const paired = new Set(pairs.flatMap(({ time, event }) => [time.column, event.column]));
  const unpaired = headings.filter(({ name }) => !paired.has(name));
  const lone = [...byKey(sheet, unpaired, String).values()].map(({ at }) =>
    withoutMissing(columnOf(table, at), plan.missing),
  );
  const usable = lone.filter((column) => holdsDates(column) || !pairs.some(({ name }) => name === column.heading));
  const ageHeading = table.roles.age === undefined ? undefined : sheet.headings[table.roles.age];
  const suspects = suspectsAmong(usable, pairs.length > 0, ageHeading);
  const suspected = new Set(suspects.flatMap(({ columns }) => columns));
  return [
    ...pairs.map((pair) => ({ plan: pair })),
    ...suspects.map(({ plan: likely, doubt }) => ({ plan: likely, doubt })),
    ...lone
      .filter((column) => !suspected.has(column))
      .map((column) => ({
        plan: { name: column.heading, column: column.heading },
        alone: column,
        aside: asideOf(column, pairs),
      })),
  ];
}

function readOutcome(plan: OutcomePlan, source: Source): Outcome {
  if ("start" in plan) return datedOutcome(plan, source);
  return "time" in plan ? timedOutcome(plan, source) : loneOutcome(plan, source);
}

/** A baseline that knows how follow-up ended would leave nothing to gain, and its figures would mean nothing. */
function refuseOwnCovariates({ sheet }: Matched, { covariates = [] }: Plan, outcome: TimedOutcome): void {
  const own = [outcome.time.column, outcome.event.column].map((name) => findColumn(sheet, name));
  const columns = covariates.flatMap((covariate) => ("column" in covariate ? covariate.column : []));
  const leak = columns.find((name) => own.includes(findColumn(sheet, name) ?? -1));
  if (leak === undefined) return;
  throw tableError(
    sheet.name,
    `The covariate ${quote(leak)} is part of the outcome ${quote(outcome.name)}. Remove one from the plan.`,
  );
}

/** An outcome that the plan only names is found as it would be with no plan. */
function plannedOutcomes(table: Matched, plan: Plan, outcomes: OutcomePlan[]): Guess[] {
  const free = freeHeadings(table, plan);
  return outcomes.map((outcome) => {
    if ("time" in outcome) refuseOwnCovariates(table, plan, outcome);
    if ("start" in outcome || "time" in outcome) return { plan: outcome };
    const { name, column } = outcome;
    const pair = !column && pairsAmong(table.sheet, free).find((each) => outcomeKey(each.name) === outcomeKey(name));
    if (pair) return { plan: { ...pair, ...outcome } };
    // A drafted plan lists every column as an outcome, and still does when one is then made a covariate.
    const at = findColumn(table.sheet, column ?? name);
    if (at === undefined || free.some((heading) => heading.at === at)) return { plan: outcome };
    const message = `The outcome ${quote(name)} was not studied, since its column is among what is known of the nights.`;
    return { plan: outcome, aside: { code: "unused-column", message } };
  });
}

/** The outcomes of one table: the plan's, or else those that its headings show. */
export function plainLayout(table: Matched, plan: Plan, timeUnit: TimeUnit | undefined): Layout {
  const guesses = plan.outcomes ? plannedOutcomes(table, plan, plan.outcomes) : guessOutcomes(table, plan);
  const outcomes = guesses.map(({ alone: _, ...guess }): OutcomeColumn => {
    const missing = [plan.missing ?? [], guess.plan.missing ?? []].flat();
    const source: Source = {
      columnNamed: (name) => plannedColumn(table, name, missing),
      timeUnit,
      suspectsCodes: suspectsMissingCodes(plan) && guess.plan.missing === undefined,
    };
    return { ...guess, name: guess.plan.name, read: () => readOutcome(guess.plan, source) };
  });
  const alone = guesses.flatMap(({ alone, aside }) => (alone && !aside ? alone : []));
  const warnings = alone
    .filter(({ heading }) => /.[-_. ](time|event)\b/i.test(heading))
    .map(({ heading }) => ({
      code: "unpaired-column",
      message: `The column ${quote(heading)} stands alone. A time-to-event outcome needs both NAME_time and NAME_event.`,
    }));
  return { outcomes, warnings: [...warnings, ...untimedStatusWarnings(alone)] };
}

/** Upstream's pair of tables, which have a column for each condition. */
export function wideLayout(events: Matched, times: Matched, plan: Plan, unit: TimeUnit = "days"): Layout {
  const eventHeadings = byKey(events.sheet, freeHeadings(events, plan));
  const timeHeadings = byKey(times.sheet, freeHeadings(times, plan));
  const source: Source = {
    columnNamed: (name, role) => plannedColumn(role === "time" ? times : events, name, plan.missing),
    suspectsCodes: false,
  };
  const outcomes = [...eventHeadings].flatMap(([key, event]): OutcomeColumn | [] => {
    const time = timeHeadings.get(key);
    if (!time) return [];
    const name = phecodeOf(event.name) ?? event.name;
    const pair = { name, time: { column: time.name, unit }, event: { column: event.name } };
    return { name, plan: pair, read: () => timedOutcome(pair, source) };
  });
  const warnings = [...eventHeadings, ...timeHeadings]
    .filter(([key]) => !eventHeadings.has(key) || !timeHeadings.has(key))
    .map(([, { name }]) => ({
      code: "unused-column",
      message: `The column ${quote(name)} was not used, since only one of the two tables has it.`,
    }));
  return { outcomes, warnings };
}
