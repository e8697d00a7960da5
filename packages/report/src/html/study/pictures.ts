import type { Curves, Finding } from "@sleepgate/heads/findings";
import { counted } from "../format.ts";
import type { Content, Markup } from "../markup.ts";
import { type Layer, type Point, plot } from "../plots/plot.ts";
import { type Scale, scaleFor } from "../plots/scale.ts";

const QUARTILE_NAMES = ["Lowest", "Second", "Third", "Highest"];

const asPercent = (points: Point[]): Point[] => points.map(([x, y]) => [100 * x, 100 * y]);

function diagonal({ from, to }: Scale): Layer {
  return { shape: "line", points: [from, to].map((end) => [end, end]), style: "guide" };
}

function survivalPlot({ survival }: Curves): Markup {
  const layers = survival.map(
    ({ quartile, nights, points }): Layer => ({
      shape: "steps",
      points: points.map(([years, share]) => [years, 100 * share]),
      style: `quartile-${quartile}`,
      label: `${QUARTILE_NAMES[quartile - 1]} (${nights})`,
    }),
  );
  const points = layers.flatMap((layer) => layer.points);
  return plot({
    title: "Kaplan-Meier, by quartile of score",
    description: "The share that is free of the event over the years, for each quartile of the score.",
    x: scaleFor(points.map(([years]) => years)),
    xLabel: "Years",
    y: scaleFor([99, ...points.map(([, percent]) => percent)]),
    yLabel: "Free of the event, %",
    layers,
  });
}

function calibrationPlot({ calibration }: Curves, isRisk: boolean, when: string): Markup {
  const points = isRisk ? asPercent(calibration) : calibration;
  const scale = scaleFor(isRisk ? [0, ...points.flat()] : points.flat());
  return plot({
    title: `Calibration${when}`,
    description: "What was observed against what was predicted, in groups of nights. On the diagonal they agree.",
    x: scale,
    xLabel: isRisk ? "Predicted, %" : "Predicted mean",
    y: scale,
    yLabel: isRisk ? "Observed, %" : "Observed mean",
    layers: [diagonal(scale), { shape: "dots", points, style: "own" }],
  });
}

function rocPlot({ roc, baselineRoc }: Curves, ownName: string, when: string): Markup {
  const scale = scaleFor([0, 100]);
  const layers: Layer[] = [
    diagonal(scale),
    { shape: "line", points: asPercent(roc), style: "own", label: ownName },
    { shape: "line", points: asPercent(baselineRoc), style: "rival", label: "Age and sex" },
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
export function pictures(curves: Curves, { kind }: Finding, ownName: string): Content {
  const when = curves.years === null ? "" : ` at ${counted(curves.years, "year")}`;
  return [
    curves.survival.length > 0 && survivalPlot(curves),
    curves.calibration.length > 0 && calibrationPlot(curves, kind !== "continuous", when),
    curves.roc.length > 0 && rocPlot(curves, ownName, when),
  ];
}
