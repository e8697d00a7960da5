import type { Markup } from "../markup.ts";
import { type Layer, type Plot, type Point, plot } from "./plot.ts";
import { scaleFor } from "./scale.ts";

/** With more, large dots would hide each other. */
const MOST_LARGE_DOTS = 100;

interface BlandAltman extends Pick<Plot, "title" | "description" | "yLabel" | "isWide"> {
  /** Each night's two indices. */
  pairs: { own: number; scored: number }[];
  bias: number;
  /** Empty where there are too few nights for them. */
  limits: number[];
  /** Further differences that the axis must hold. */
  reach?: number[];
}

/** The difference of two indices against their mean. */
export function blandAltmanPlot({ pairs, bias, limits, reach = [], ...labels }: BlandAltman): Markup {
  const points = pairs.map(({ own, scored }): Point => [(own + scored) / 2, own - scored]);
  const x = scaleFor([0, ...points.map(([average]) => average)]);
  const level = (value: number, style: string, label?: string): Layer => ({
    shape: "line",
    points: [x.from, x.to].map((end) => [end, value]),
    style,
    label,
  });
  return plot({
    ...labels,
    x,
    xLabel: "Mean of the two, per hour",
    y: scaleFor([-1, 1, ...points.map(([, difference]) => difference), ...limits, ...reach]),
    layers: [
      { shape: "dots", points, style: pairs.length > MOST_LARGE_DOTS ? "own many" : "own" },
      level(bias, "rival", "Mean difference"),
      ...limits.map((limit, i) => level(limit, "guide", i === 0 ? "95% limits" : undefined)),
    ],
  });
}
