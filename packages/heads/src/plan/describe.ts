import { ageUnitOf } from "@sleepgate/tables/time-units";
import type { Codes, CovariatePlan, DatedOutcome, EventPlan, OutcomePlan, Plan } from "./plan.ts";

const named = (column: string | null): string => (column === null ? "(not yet named)" : `"${column}"`);
const sentences = (parts: (string | false | null | undefined)[]): string => parts.filter(Boolean).join(" ");

function either(codes: Codes | null = []): string {
  if (codes === null) return "(not yet given)";
  const spelt = [codes].flat().map((code) => (code === "" ? "blank" : String(code)));
  return spelt.join(" or ");
}

function describeMissing(missing: Codes = []): string | false {
  return [missing].flat().length > 0 && `${either(missing)} is missing.`;
}

function describeEvent({ column, is = 1, competing, censored = [] }: EventPlan): string {
  const meanings = [
    `${either(is)} is the event`,
    competing !== undefined && `${either(competing)} a competing one`,
    [censored].flat().length > 0 && `${either(censored)} censoring`,
  ];
  return `In ${named(column)}, ${meanings.filter(Boolean).join(", ")}.`;
}

function describeDates({ start, on, lastSeen, event, competing, dateOrder }: DatedOutcome): string {
  return sentences([
    `Followed from ${named(start)} to ${on ? `the event on ${named(on)}, or else to ` : ""}${named(lastSeen)}.`,
    event && describeEvent(event),
    competing && `A competing event has its date in ${named(competing)}.`,
    dateOrder && `Dates have the ${dateOrder === "dmy" ? "day" : "month"} first.`,
  ]);
}

function describeColumns(outcome: OutcomePlan): string {
  if ("start" in outcome) return describeDates(outcome);
  if ("time" in outcome) {
    const { column, otherwise, since, unit = "years" } = outcome.time;
    const source = otherwise ? `${named(column)}, or else ${named(otherwise)},` : named(column);
    const less = since === undefined ? "" : ` less ${named(since)}`;
    return `${source}${less} is the time, in ${unit ?? "(a unit not yet given)"}. ${describeEvent(outcome.event)}`;
  }
  const { name, column = name, is } = outcome;
  return is === undefined ? `${named(column)} is a number.` : describeEvent({ column, is });
}

/** How one outcome was read, in a sentence or two. */
export function describeOutcome(outcome: OutcomePlan): string {
  return sentences([describeColumns(outcome), describeMissing(outcome.missing)]);
}

/** What the figures call a covariate. */
export function covariateName(covariate: CovariatePlan): string {
  return "measure" in covariate ? covariate.measure : covariate.column;
}

function describeCovariate(covariate: CovariatePlan): string {
  if ("measure" in covariate) return `Sleepgate's own ${covariate.measure}`;
  return `${named(covariate.column)}${covariate.categories ? " as categories" : ""}`;
}

/** How the table was read, but for its outcomes: a label and a text for each part. */
export function describePlan(plan: Plan): [label: string, text: string][] {
  const { id, visit, person, age, sex, missing = [], covariates = [], site } = plan;
  const sexCodes = sex?.male !== undefined && `, where ${either(sex.male)} is male and ${either(sex.female)} female`;
  const parts: [string, string | false | null | undefined][] = [
    ["Nights", id && `named by ${named(id)}${visit ? ` and ${named(visit)}` : ""}`],
    ["People", person ? `named by ${named(person)}` : "one for each row, unless the results name them"],
    ["Age", age ? `${named(age)}, in ${ageUnitOf(age)}` : "from the results"],
    ["Sex", sex ? `${named(sex.column)}${sexCodes || ""}` : "from the results"],
    ["Missing", [missing].flat().length > 0 && `blank, NA or ${either(missing)}`],
    ["Covariates", covariates.map(describeCovariate).join(", ")],
    ["Sites", site && `${named(site)}, and people are compared within a site`],
  ];
  return parts.flatMap(([label, text]) => (text ? [[label, text]] : []));
}
