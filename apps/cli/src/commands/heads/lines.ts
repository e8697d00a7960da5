import { describeLeftOut, type Finding, figuresOf, type LeftOut, METRICS } from "@sleepgate/heads/findings";
import type { Predictions, Study } from "@sleepgate/library";
import { fixed, formatInterval, METRIC_NAMES, significant } from "@sleepgate/report";
import { table } from "../../terminal.ts";
import { chancesOf } from "./chances.ts";

const MOST_LISTED = 5;
/** With more outcomes than this, a remark on each would bury the figures. */
const MOST_REMARKED = 30;
const MOST_NAME_CHARACTERS = 40;

function firstFew(label: string, ids: string[]): string[] {
  const more = ids.length > MOST_LISTED ? ", and more that --json lists" : "";
  return ids.length > 0 ? [`${label}: ${ids.slice(0, MOST_LISTED).join(", ")}${more}.`] : [];
}

/** The study's warnings, and the first few of what did not match. */
export function studyNotes({ warnings, cohort }: Study): string[] {
  return [
    ...warnings.map(({ message }) => message),
    ...firstFew("Nights with no row", cohort.unmatchedNights),
    ...firstFew("Rows with no night", [...new Set(cohort.unmatchedRows.map(({ id }) => id))]),
  ];
}

function findingCells(finding: Finding): string[] {
  const { name, condition, kind, nights, events, interval, horizons } = finding;
  const label = condition && /^\d/.test(name) ? `${name} ${condition.name}`.slice(0, MOST_NAME_CHARACTERS) : name;
  const { own, baseline } = figuresOf(finding);
  const aurocs = horizons
    .filter(({ auroc }) => auroc !== null)
    .map(({ years, auroc, baselineAuroc }) => `${years} y ${fixed(auroc, 2)} (${fixed(baselineAuroc, 2)})`);
  const figures = [METRIC_NAMES[METRICS[kind].own], fixed(own, 3), formatInterval(interval), fixed(baseline, 3)];
  return [label, String(nights), fixed(events), ...figures, aurocs.join(", ")];
}

function remarks({ name, reason, leftOut, horizons, positive }: Finding): string[] {
  const coding = positive !== null && !/^(1|yes|true)$/i.test(positive) && `"${positive}" counts as the event.`;
  const atHorizons = horizons.flatMap((horizon) => (horizon.reason ? `Year ${horizon.years}: ${horizon.reason}` : []));
  const text = [coding, describeLeftOut(leftOut), ...(reason ? [reason] : atHorizons)].filter(Boolean).join(" ");
  return text ? [`${name}: ${text}`] : [];
}

function remarksInBrief(outcomes: Finding[]): string[] {
  const unmeasured = outcomes.filter(({ reason }) => reason);
  const total = (cause: keyof LeftOut): number => outcomes.reduce((sum, { leftOut }) => sum + leftOut[cause], 0);
  const [first] = unmeasured;
  return [
    ...(first ? [`${unmeasured.length} outcomes have no figure, such as ${first.name}. ${first.reason}`] : []),
    `Over all outcomes, ${total("missing")} values were missing, and ${total("prevalent")} were events at or before time 0.`,
    "The CSV and --json say of each outcome who was left out, and why a figure is missing.",
  ];
}

/** A table of the outcomes, and under it what was left out of each. */
export function findingLines({ model, cohort, outcomes }: Study, ownName: string): string[] {
  const headings = [
    "Outcome",
    "Nights",
    "Events",
    "Figure",
    ownName,
    "95% interval",
    "Age and sex",
    "AUROC (age and sex)",
  ];
  const isLong = outcomes.length > MOST_REMARKED;
  const shown = isLong ? outcomes.filter(({ reason }) => !reason) : outcomes;
  return [
    `${cohort.nights} nights of ${cohort.people} people, from ${model.id} with ${model.weights} weights`,
    "",
    ...table([headings, ...shown.map(findingCells)]),
    "",
    ...(isLong ? remarksInBrief(outcomes) : outcomes.flatMap(remarks)),
  ];
}

/** A line for each night and head. */
export function predictionLines({ nights }: Predictions): string[] {
  const rows = nights.flatMap(({ id, heads }) =>
    heads.map((head) => [id, head.name, significant(head.score), chancesOf(head)]),
  );
  return table([["Night", "Outcome", "Score", "Probability"], ...rows]);
}

/** Nights mostly share their notes, so each is said once, with the first few nights that have it. */
export function predictionNotes({ nights, warnings }: Predictions): string[] {
  const noted = nights.flatMap(({ id, heads }) =>
    [...new Set(heads.flatMap(({ notes }) => notes))].map((note) => ({ id, note })),
  );
  const byNote = [...Map.groupBy(noted, ({ note }) => note)];
  return [
    ...warnings.map(({ message }) => message),
    ...byNote.flatMap(([note, group]) =>
      firstFew(
        `${note} Nights`,
        group.map(({ id }) => id),
      ),
    ),
  ];
}
