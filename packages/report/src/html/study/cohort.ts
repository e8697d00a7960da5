// What TRIPOD+AI asks a study to say of its participants and its data.
import type { Characteristic, Finding, Study } from "@sleepgate/heads/findings";
import { describeLeftOut, describeOutcome, describePlan } from "@sleepgate/heads/wording";
import { note, section, table } from "../blocks.ts";
import { scrolling } from "../document.ts";
import { fixed, MISSING, quantity, significant } from "../format.ts";
import { type Content, html, type Markup } from "../markup.ts";
import { outcomeName } from "./forest.ts";

function summaryOf({ quartiles, counts = [] }: Characteristic): Content {
  if (quartiles) {
    const [lower, median, upper] = quartiles.map(significant);
    return `${median} (${lower} to ${upper})`;
  }
  const total = counts.reduce((sum, [, nights]) => sum + nights, 0);
  const shares = counts.map(
    ([value, nights]) => html`<div><bdi>${value}</bdi>: ${nights} (${quantity((100 * nights) / total, "%")})</div>`,
  );
  return shares.length > 0 ? shares : MISSING;
}

function characteristicsTable({ cohort }: Study): Markup {
  const rows = cohort.characteristics.map((line) => [html`<bdi>${line.name}</bdi>`, summaryOf(line), line.missing]);
  return table(["By night", "Median (quartiles), or count", "Missing"], rows, "prose");
}

function flowTable({ cohort }: Study): Markup {
  const { nights, people, withoutOutput, unmatchedNights, unmatchedRows } = cohort;
  const rows = [
    ["Results found", nights + unmatchedNights.length + withoutOutput],
    ["Left out, with no output of the model", withoutOutput],
    ["Left out, with no row in the table", unmatchedNights.length],
    ["Nights in the study", nights],
    ["People in the study", people],
    ["Rows of the table that name no night", unmatchedRows.length],
  ];
  return table(["Who took part", "Count"], rows);
}

function followUpRow(finding: Finding): Content[] {
  const { nights, people, events, peopleWithEvent, competingEvents, followUpYears, leftOut } = finding;
  return [
    outcomeName(finding),
    nights,
    people,
    [fixed(events), competingEvents !== undefined && html` <small>(and ${competingEvents} competing)</small>`],
    fixed(peopleWithEvent),
    fixed(followUpYears?.median, 1),
    fixed(followUpYears?.longest, 1),
    html`<small>${describeLeftOut(leftOut).replace("Nights left out: ", "") || "None"}</small>`,
  ];
}

/** Who the cohort is, who was left out, and how long the given outcomes were followed. */
export function cohortSection(study: Study, outcomes: Finding[]): Markup {
  const headings = [
    "Outcome",
    "Nights",
    "People",
    "Events",
    "People with one",
    "Median years",
    "Longest",
    "Nights left out",
  ];
  return section("The cohort", [
    html`<div class="columns"><div>${characteristicsTable(study)}</div><div>${flowTable(study)}</div></div>`,
    html`<h3>Follow-up</h3>`,
    scrolling("Follow-up", table(headings, outcomes.map(followUpRow), "reasons")),
    note(
      "Follow-up runs from the night to the event or to censoring. Events are counted by night, and again by person.",
    ),
  ]);
}

/** How the table was read, down to the given outcomes. */
export function readingSection({ reading }: Study, outcomes: Finding[]): Markup {
  const rows = [
    ...describePlan(reading),
    ...outcomes.map((finding) => [outcomeName(finding), describeOutcome(finding.reading)]),
  ];
  return section("How the table was read", table(["What", "How"], rows, "prose"));
}
