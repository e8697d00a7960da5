import { type Curves, describeLeftOut, type Finding } from "@sleepgate/heads/findings";
import { note, table } from "../blocks.ts";
import { scrolling } from "../document.ts";
import { counted, fixed, quantity, significant } from "../format.ts";
import { type Content, html, type Markup } from "../markup.ts";
import { outcomeName } from "./forest.ts";
import { pictures } from "./pictures.ts";

function horizonTable({ name, horizons, method }: Finding): Content {
  if (horizons.length === 0) return null;
  const percent = (risk: number | null): string => quantity(risk === null ? null : 100 * risk, "%", 1);
  const headings = [
    "Horizon",
    "Events",
    "AUROC",
    "Age and sex",
    "Observed risk",
    ...(method ? ["Predicted risk"] : []),
  ];
  const rows = horizons.map(({ years, events, auroc, baselineAuroc, observedRisk, predictedRisk, reason }) => [
    [counted(years, "year"), reason && html` <small>${reason}</small>`],
    events,
    fixed(auroc, 2),
    fixed(baselineAuroc, 2),
    percent(observedRisk),
    ...(method ? [percent(predictedRisk)] : []),
  ]);
  return scrolling(`${name} at each horizon`, table(headings, rows));
}

function methodOf({ method, penalty }: Finding): string {
  if (method === "recalibration")
    return "The head recalibrates the model’s own score, which did better than a new one.";
  return method ? `The head reads the embedding, with a ridge penalty of ${significant(penalty)}.` : "";
}

/** One outcome's counts, pictures and horizons. */
export function outcomeSection(finding: Finding, curves: Curves, ownName: string): Markup {
  const { nights, people, events, leftOut } = finding;
  const size = `${counted(nights, "night")} of ${people} people${events === null ? "" : `, with ${counted(events, "event")}`}.`;
  const isRecalibrated = !finding.method && curves.calibration.length > 0;
  return html`<section class="keep"><h2>${outcomeName(finding)}</h2>
<p class="lead">${size} ${describeLeftOut(leftOut)} ${methodOf(finding)}</p>
<div class="plots">${pictures(curves, finding, ownName)}</div>
${horizonTable(finding)}
${isRecalibrated && note("The model’s scores are not probabilities. For the calibration plot they were turned into some on this cohort, out of fold, so it shows how well a recalibration would fit.")}</section>`;
}
