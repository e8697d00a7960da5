import { type Comparison, type Finding, figuresOf, gainOf, type LeftOut, METRICS } from "@sleepgate/heads/findings";
import { baselineName, describeLeftOut, partsOf } from "@sleepgate/heads/wording";
import type { Study } from "@sleepgate/library";
import { fixed, formatInterval, METRIC_NAMES } from "@sleepgate/report";
import { formatP, withInterval } from "@sleepgate/report/study";
import { table } from "../../terminal.ts";
import { readingLines } from "./reading-lines.ts";

/** With more outcomes than this, a remark on each would bury the figures. */
const MOST_REMARKED = 30;
const MOST_NAME_CHARACTERS = 40;

function labelOf({ name, condition }: Finding): string {
  return condition && /^\d/.test(name) ? `${name} ${condition.name}`.slice(0, MOST_NAME_CHARACTERS) : name;
}

/** A table and a blank line, or nothing if it has no rows. */
function block(headings: string[], rows: string[][]): string[] {
  return rows.length > 0 ? [...table([headings, ...rows]), ""] : [];
}

function figureCells(comparison: Comparison): string[] {
  const { kind, nights, events, interval } = comparison;
  const { own, baseline } = figuresOf(comparison);
  const figures = [METRIC_NAMES[METRICS[kind].own], fixed(own, 3), formatInterval(interval), fixed(baseline, 3)];
  return [String(nights), fixed(events), ...figures];
}

const gainCell = (comparison: Comparison): string => withInterval(gainOf(comparison), comparison.gainInterval);

function figureRow(finding: Finding): string[] {
  const aurocs = finding.horizons
    .filter(({ auroc }) => auroc !== null)
    .map(({ years, auroc, baselineAuroc }) => `${years} y ${fixed(auroc, 2)} (${fixed(baselineAuroc, 2)})`);
  return [labelOf(finding), ...figureCells(finding), aurocs.join(", ")];
}

function gainRow(finding: Finding): string[] {
  const { p, q, hazardRatio, oddsRatio, ratioInterval } = finding;
  const ratio = ratioInterval
    ? `${hazardRatio ? "HR" : "OR"} ${withInterval(hazardRatio ?? oddsRatio, ratioInterval)}`
    : "";
  return [labelOf(finding), gainCell(finding), formatP(p), formatP(q), ratio];
}

function calibrationRows(finding: Finding): string[][] {
  const { calibrationSlope, calibrationSlopeInterval, horizons } = finding;
  if (calibrationSlope === undefined) return [];
  const atHorizons = horizons.filter(({ brier }) => brier !== undefined);
  return (atHorizons.length > 0 ? atHorizons : [finding]).map((figures) => [
    labelOf(finding),
    withInterval(calibrationSlope, calibrationSlopeInterval),
    "years" in figures ? `${figures.years} y` : "",
    withInterval(figures.observedOverExpected, figures.observedOverExpectedInterval),
    fixed(figures.brier, 3),
  ]);
}

function partRows(finding: Finding): string[][] {
  return partsOf(finding).map(([label, part]) => [
    labelOf(finding),
    label,
    ...figureCells(part),
    part.reason ?? gainCell(part),
  ]);
}

function remarks({ name, reason, leftOut, horizons }: Finding): string[] {
  const atHorizons = horizons.flatMap((horizon) => (horizon.reason ? `Year ${horizon.years}: ${horizon.reason}` : []));
  const text = [describeLeftOut(leftOut), ...(reason ? [reason] : atHorizons)].filter(Boolean).join(" ");
  return text ? [`${name}: ${text}`] : [];
}

function remarksInBrief(outcomes: Finding[]): string[] {
  const unmeasured = outcomes.filter(({ reason }) => reason);
  const total = (cause: keyof LeftOut): number => outcomes.reduce((sum, { leftOut }) => sum + (leftOut[cause] ?? 0), 0);
  const [first] = unmeasured;
  return [
    ...(first ? [`${unmeasured.length} outcomes have no figure, such as ${first.name}. ${first.reason}`] : []),
    `Over all outcomes, ${total("missing")} values were missing, and ${total("prevalent")} were events at or before time 0.`,
    "The CSV and --json say of each outcome who was left out, and why a figure is missing.",
  ];
}

/** How the table was read, the figures, and what was left out of each. */
export function findingLines(study: Study, ownName: string): string[] {
  const { model, cohort, outcomes } = study;
  const rival = baselineName(study.reading);
  const isLong = outcomes.length > MOST_REMARKED;
  const measured = outcomes.filter(({ reason }) => !reason);
  const figureHeadings = ["Nights", "Events", "Figure", ownName, "95% interval", rival];
  return [
    `${cohort.nights} nights of ${cohort.people} people, from ${model.id} with ${model.weights} weights`,
    "",
    ...readingLines(study),
    "",
    ...block(
      ["Outcome", ...figureHeadings, `AUROC (${rival.toLowerCase()})`],
      (isLong ? measured : outcomes).map(figureRow),
    ),
    ...block(["Outcome", "Gain", "p", "q", "Adjusted ratio per SD"], measured.map(gainRow)),
    ...block(["Outcome", "Calibration slope", "By", "Observed/expected", "Brier"], measured.flatMap(calibrationRows)),
    ...block(["Outcome", "Part", ...figureHeadings, "Gain"], isLong ? [] : measured.flatMap(partRows)),
    ...(isLong ? remarksInBrief(outcomes) : outcomes.flatMap(remarks)),
  ];
}
