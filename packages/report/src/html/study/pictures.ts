import type { Curves, Finding } from "@sleepgate/heads/findings";
import { table } from "../blocks.ts";
import { counted } from "../format.ts";
import { type Content, html, type Markup } from "../markup.ts";
import { type Layer, type Point, plot } from "../plots/plot.ts";
import { type Scale, scaleFor } from "../plots/scale.ts";
import type { RivalNames } from "./forest.ts";

const QUARTILE_NAMES = ["Lowest", "Second", "Third", "Highest"];

const asPercent = (points: Point[]): Point[] => points.map(([x, y]) => [100 * x, 100 * y]);

function diagonal({ from, to }: Scale): Layer {
  return { shape: "line", points: [from, to].map((end) => [end, end]), style: "guide" };
}

function atRiskTable({ survival, atRiskYears }: Curves): Markup {
  const rows = survival.map(({ quartile, atRisk }) => [QUARTILE_NAMES[quartile - 1], ...atRisk]);
  return table(["At risk in year", ...atRiskYears.map(String)], rows, "at-risk");
}

function survivalPlot(curves: Curves, hasCompeting: boolean): Markup {
  const { survival } = curves;
  const layers = survival.map(
    ({ quartile, nights, points }): Layer => ({
      shape: "steps",
      points: points.map(([years, share]) => [years, 100 * share]),
      style: `quartile-${quartile}`,
      label: `${QUARTILE_NAMES[quartile - 1]} (${nights})`,
    }),
  );
  const points = layers.flatMap((layer) => layer.points);
  const share = hasCompeting ? "has had" : "is free of";
  const picture = plot({
    title: `${hasCompeting ? "Cumulative incidence" : "Kaplan-Meier"}, by quartile of score`,
    description: `The share that ${share} the event over the years, for each quartile of the score.`,
    x: scaleFor(points.map(([years]) => years)),
    xLabel: "Years",
    y: scaleFor([hasCompeting ? 1 : 99, ...points.map(([, percent]) => percent)]),
    yLabel: hasCompeting ? "With the event, %" : "Free of the event, %",
    layers,
  });
  return html`<div>${picture}${atRiskTable(curves)}</div>`;
}

function calibrationPlot({ calibration }: Curves, isRisk: boolean, when: string): Markup {
  const inUnit = (points: Point[]): Point[] => (isRisk ? asPercent(points) : points);
  const points = inUnit(calibration.map(({ predicted, observed }) => [predicted, observed]));
  const whiskers = calibration.map(({ predicted, interval }) => inUnit(interval.map((end) => [predicted, end])));
  const scale = scaleFor(isRisk ? [0, ...whiskers.flat(2)] : whiskers.flat(2));
  return plot({
    title: `Calibration${when}, with 95% intervals`,
    description:
      "What was observed against what was predicted, in groups of nights, with 95% intervals. On the diagonal they agree.",
    x: scale,
    xLabel: isRisk ? "Predicted, %" : "Predicted mean",
    y: scale,
    yLabel: isRisk ? "Observed, %" : "Observed mean",
    layers: [
      diagonal(scale),
      ...whiskers.map((ends): Layer => ({ shape: "line", points: ends, style: "own whisker" })),
      { shape: "dots", points, style: "own" },
    ],
  });
}

function rocPlot({ roc, baselineRoc }: Curves, names: RivalNames, when: string): Markup {
  const scale = scaleFor([0, 100]);
  const layers: Layer[] = [
    diagonal(scale),
    { shape: "line", points: asPercent(roc), style: "own", label: names.own },
    { shape: "line", points: asPercent(baselineRoc), style: "rival", label: names.baseline },
  ];
  return plot({
    title: `ROC${when}`,
    description: "True positives against false positives, as the score's threshold falls. The diagonal is chance.",
    x: scale,
    xLabel: "False positives, %",
    y: scale,
    yLabel: "True positives, %",
    layers: layers.filter(({ points }) => points.length > 0),
  });
}

/** Those of Kaplan-Meier, calibration and ROC that the outcome has. */
export function pictures(curves: Curves, { kind, competingEvents }: Finding, names: RivalNames): Content {
  const when = curves.years === null ? "" : ` at ${counted(curves.years, "year")}`;
  return [
    curves.survival.length > 0 && survivalPlot(curves, competingEvents !== undefined),
    curves.calibration.length > 0 && calibrationPlot(curves, kind !== "continuous", when),
    curves.roc.length > 0 && rocPlot(curves, names, when),
  ];
}
