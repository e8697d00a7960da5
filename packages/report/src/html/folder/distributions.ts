import { quantile } from "@sleepgate/stats/summaries";
import { note, section } from "../blocks.ts";
import { counted, fixed } from "../format.ts";
import { type Content, html, type Markup } from "../markup.ts";
import { type Point, plot } from "../plots/plot.ts";
import { scaleFor } from "../plots/scale.ts";
import { FIGURES, type Figure, type IndexNight, valuesOf } from "./night.ts";

/** Below this, a histogram has few bins so that some hold more than one night. */
const MANY_NIGHTS = 100;
/** Counts are whole, so their axis needs at least a night for each of its steps. */
const LEAST_COUNT_AXIS = 5;

function histogram({ title, unit, digits }: Figure, values: number[]): Markup {
  const x = scaleFor(values);
  const binCount = (x.ticks.length - 1) * (values.length < MANY_NIGHTS ? 2 : 5);
  const edges = Array.from({ length: binCount + 1 }, (_, i): Point => [x.from + (i * (x.to - x.from)) / binCount, 0]);
  for (const value of values) edges[Math.max(0, Math.min(binCount - 1, Math.floor(x.share(value) * binCount)))][1]++;
  const ascending = Float64Array.from(values).sort();
  const [lower, median, upper] = [0.25, 0.5, 0.75].map((share) => fixed(quantile(ascending, share), digits));
  const summary = `Median ${median}, quartiles ${lower} and ${upper}, in ${counted(values.length, "night")}.`;
  const picture = plot({
    title,
    description: `Histogram. ${summary}`,
    x,
    xLabel: unit,
    y: scaleFor([0, LEAST_COUNT_AXIS, ...edges.map(([, count]) => count)]),
    yLabel: "Nights",
    layers: [{ shape: "bars", points: edges, style: "own" }],
  });
  return html`<div>${picture}${note(summary)}</div>`;
}

/** A histogram of each figure that more than one night has. */
export function distributionsSection(nights: IndexNight[]): Content {
  const histograms = FIGURES.flatMap((figure) => {
    const values = valuesOf(nights, figure);
    return values.length > 1 ? [histogram(figure, values)] : [];
  });
  const unstaged = nights.filter(({ row }) => row.ahi_per_hour_of === "recording").length;
  const caveat = `In ${counted(unstaged, "night")} the AHI is per hour of recording and not of sleep, which makes it lower.`;
  return (
    histograms.length > 0 &&
    section("Distributions", [html`<div class="plots">${histograms}</div>`, unstaged > 0 && note(caveat)])
  );
}
