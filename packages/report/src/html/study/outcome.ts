import {
  type Calibration,
  type Curves,
  type Finding,
  figuresOf,
  gainOf,
  METRICS,
  type StudyTask,
} from "@sleepgate/heads/findings";
import { describeCounts, describeLeftOut, ignoresDeath, partsOf } from "@sleepgate/heads/wording";
import { facts, note, table } from "../blocks.ts";
import { scrolling } from "../document.ts";
import { counted, fixed, quantity, significant } from "../format.ts";
import { type Content, html, type Markup } from "../markup.ts";
import { IGNORES_DEATH, METRIC_NAMES } from "../sections/heads.ts";
import { outcomeName, type RivalNames } from "./forest.ts";
import { estimate, formatP } from "./numbers.ts";
import { pictures } from "./pictures.ts";

const observedOverExpected = (figures: Calibration): Markup =>
  estimate(figures.observedOverExpected, figures.observedOverExpectedInterval);

function horizonTable({ name, horizons, method }: Finding, names: RivalNames): Content {
  if (horizons.length === 0) return null;
  const percent = (risk: number | null): string => quantity(risk === null ? null : 100 * risk, "%", 1);
  const headings = [
    ...["Horizon", "Events", "AUROC", names.baseline, "Observed risk"],
    ...(method ? ["Predicted risk", "Observed over expected", "Brier score"] : []),
  ];
  const rows = horizons.map((horizon) => [
    [counted(horizon.years, "year"), horizon.reason && html` <small>${horizon.reason}</small>`],
    horizon.events,
    fixed(horizon.auroc, 2),
    fixed(horizon.baselineAuroc, 2),
    percent(horizon.observedRisk),
    ...(method ? [percent(horizon.predictedRisk), observedOverExpected(horizon), fixed(horizon.brier, 3)] : []),
  ]);
  return scrolling(`${name} at each horizon`, table(headings, rows));
}

function partsTable(finding: Finding, names: RivalNames): Content {
  const rows = partsOf(finding).map(([label, part]) => [
    html`<bdi>${label}</bdi>${part.reason && html` <small>${part.reason}</small>`}`,
    part.nights,
    fixed(part.events),
    estimate(figuresOf(part).own, part.interval),
    fixed(figuresOf(part).baseline, 2),
    estimate(gainOf(part), part.gainInterval),
    formatP(part.p),
  ]);
  const headings = ["Part", "Nights", "Events", METRIC_NAMES[METRICS[finding.kind].own], names.baseline, "Gain", "p"];
  return rows.length > 0 && scrolling(`${finding.name} in parts`, table(headings, rows, "parts"));
}

function effects(finding: Finding): Content {
  const { hazardRatio, oddsRatio, ratioInterval, calibrationSlope, calibrationSlopeInterval, brier } = finding;
  if (!ratioInterval && calibrationSlope === undefined && brier === undefined) return null;
  const ratioName = `Adjusted ${hazardRatio ? "hazard" : "odds"} ratio per SD`;
  return facts(
    [
      ratioInterval !== undefined && [ratioName, estimate(hazardRatio ?? oddsRatio, ratioInterval)],
      calibrationSlope !== undefined && ["Calibration slope", estimate(calibrationSlope, calibrationSlopeInterval)],
      brier !== undefined && ["Observed over expected", observedOverExpected(finding)],
      brier !== undefined && ["Brier score", fixed(brier, 3)],
    ],
    "overview",
  );
}

function methodOf({ method, penalty }: Finding): string {
  if (method === "recalibration")
    return "The head recalibrates the model’s own score, which did better than a new one.";
  return method ? `The head reads the embedding, with a ridge penalty of ${significant(penalty)}.` : "";
}

function notes(task: StudyTask, finding: Finding, curves: Curves): Content {
  const hasCompeting = finding.competingEvents !== undefined;
  return [
    ignoresDeath(finding, hasCompeting) && note(`${IGNORES_DEATH} A plan’s “competing” allows for it.`),
    hasCompeting &&
      note(
        "The risks are cumulative incidences, which allow for the competing event. The C-index, the AUROC and the hazard ratio count it as censoring.",
      ),
    task === "evaluate" &&
      curves.calibration.length > 0 &&
      note(
        "The model’s scores are not probabilities. For the calibration plot they were turned into some on this cohort, out of fold, so it shows how well a recalibration would fit.",
      ),
  ];
}

/** One outcome's counts, pictures, horizons and further comparisons. */
export function outcomeSection(task: StudyTask, finding: Finding, curves: Curves, names: RivalNames): Markup {
  return html`<section class="keep"><h2>${outcomeName(finding)}</h2>
<p class="lead">${describeCounts(finding)} ${describeLeftOut(finding.leftOut)} ${methodOf(finding)}</p>
${effects(finding)}
<div class="plots">${pictures(curves, finding, names)}</div>
${horizonTable(finding, names)}
${partsTable(finding, names)}
${notes(task, finding, curves)}</section>`;
}
