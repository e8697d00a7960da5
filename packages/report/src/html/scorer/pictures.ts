import type { EventTest } from "@sleepgate/scorer/findings";
import type { Markup } from "../markup.ts";
import { blandAltmanPlot } from "../plots/bland-altman.ts";
import { type Point, plot } from "../plots/plot.ts";
import { scaleFor } from "../plots/scale.ts";
import { formatLimits } from "./figures.ts";

/** One figure against the number of nights that were learnt from, beside that of Sleepgate as it comes. */
export function growthPlot(figure: string, points: Point[], baseline: number): Markup {
  const x = scaleFor([0, ...points.map(([nights]) => nights)]);
  const steps = points.map(([nights, value]) => `${value} with ${nights}`);
  return plot({
    title: `${figure}, by the number of nights`,
    description: `${figure} is ${steps.join(", ")} nights, and ${baseline} for Sleepgate as it comes.`,
    x,
    xLabel: "Nights learnt from",
    y: scaleFor([0, 1, baseline, ...points.map(([, value]) => value)]),
    yLabel: figure,
    layers: [
      { shape: "line", points: [x.from, x.to].map((end) => [end, baseline]), style: "rival", label: "As it comes" },
      { shape: "line", points, style: "own", label: "Learned" },
      { shape: "dots", points, style: "own" },
    ],
  });
}

/** The learned index and the rule's against the lab's, on one scale so that they can be compared by eye. */
export function agreementPlots({ indices, validation }: EventTest): Markup[] {
  const reach = [
    ...indices.flatMap(({ lab, learned, baseline }) => [learned - lab, baseline - lab]),
    ...validation.limits,
    ...validation.baseline.limits,
  ];
  const ways = [
    { key: "learned", name: "Learned", figures: validation },
    { key: "baseline", name: "As it comes", figures: validation.baseline },
  ] as const;
  return ways.map(({ key, name, figures }) =>
    blandAltmanPlot({
      title: `${name}: Bland-Altman plot`,
      description: `The limits of agreement with the lab are ${formatLimits(figures)} per hour.`,
      yLabel: "The index less the lab’s",
      pairs: indices.map((night) => ({ own: night[key], scored: night.lab })),
      bias: figures.bias,
      limits: figures.limits,
      reach,
    }),
  );
}
