import { type Content, html, type Markup } from "../markup.ts";
import type { Scale } from "./scale.ts";

export type Point = [x: number, y: number];

/** One thing that is drawn. `style` holds the classes that give its colour and its dashes. */
export interface Layer {
  shape: "line" | "steps" | "dots" | "bars";
  points: Point[];
  style: string;
  /** For the legend. */
  label?: string;
}

export interface Plot {
  title: string;
  /** What the picture shows, for someone who cannot see it. */
  description: string;
  x: Scale;
  xLabel: string;
  y: Scale;
  yLabel: string;
  layers: Layer[];
  /** Twice as wide, for a plot that has half a page. */
  isWide?: boolean;
}

const SIZE = { width: 300, wideWidth: 460, height: 240 };
const MARGIN = { left: 46, right: 12, top: 8, bottom: 38 };

/** Bars take the edges of their bins as points, each with the height of the bin that it begins. */
function pathOf(shape: Layer["shape"], points: Point[], floor: number): string {
  const commands = points.map(([x, y], i) => {
    if (shape === "dots") return `M${x} ${y}h0`;
    if (shape === "bars") return i + 1 < points.length ? `M${x} ${floor}V${y}H${points[i + 1][0]}V${floor}z` : "";
    if (i === 0) return `M${x} ${y}`;
    return shape === "steps" ? `H${x}V${y}` : `L${x} ${y}`;
  });
  return commands.join("");
}

function legend(layers: Layer[]): Content {
  const entries = layers
    .filter(({ label }) => label)
    .map(
      ({ shape, style, label }) =>
        html`<span><svg width="20" height="8" aria-hidden="true"><path class="${shape} ${style}" d="${shape === "dots" ? "M10 4h0" : "M0 4h20"}"/></svg>${label}</span>`,
    );
  return entries.length > 0 && html`<p class="key">${entries}</p>`;
}

/** A small chart with two axes, as inline SVG. An axis that does not begin at 0 gets a break, and says so. */
export function plot({ title, description, x, xLabel, y, yLabel, layers, isWide }: Plot): Markup {
  const width = isWide ? SIZE.wideWidth : SIZE.width;
  const right = width - MARGIN.right;
  const bottom = SIZE.height - MARGIN.bottom;
  const tenth = (value: number): number => Math.round(value * 10) / 10;
  const across = (value: number): number => tenth(MARGIN.left + x.share(value) * (right - MARGIN.left));
  const up = (value: number): number => tenth(bottom - y.share(value) * (bottom - MARGIN.top));
  const rules = y.ticks.map(({ value }) => `M${MARGIN.left} ${up(value)}H${right}`);
  const notches = x.ticks.map(({ value }) => `M${across(value)} ${bottom}v4`);
  const isCut = (scale: Scale): boolean => scale.from > 0;
  const breaks = [
    isCut(x) && `M${MARGIN.left + 8} ${bottom + 4}l4 -8m0 8l4 -8`,
    isCut(y) && `M${MARGIN.left - 4} ${bottom - 8}l8 -4m-8 0l8 -4`,
  ];
  const titleOf = (label: string, scale: Scale): string => (isCut(scale) ? `${label} (not from 0)` : label);
  const marks = layers.map(({ shape, points, style }) => {
    const placed = points.map(([first, second]): Point => [across(first), up(second)]);
    return html`<path class="${shape} ${style}" d="${pathOf(shape, placed, bottom)}"/>`;
  });
  return html`<figure class="plot"><figcaption>${title}</figcaption>
<svg viewBox="0 0 ${width} ${SIZE.height}" role="img" aria-label="${description}">
<path class="grid" d="${[...rules, ...notches].join("")}"/>
${x.ticks.map(({ value, text }) => html`<text x="${across(value)}" y="${bottom + 16}">${text}</text>`)}
${y.ticks.map(({ value, text }) => html`<text class="end" x="${MARGIN.left - 5}" y="${up(value) + 4}">${text}</text>`)}
<text x="${(MARGIN.left + right) / 2}" y="${SIZE.height - 5}">${titleOf(xLabel, x)}</text>
<text transform="translate(11 ${(MARGIN.top + bottom) / 2}) rotate(-90)">${titleOf(yLabel, y)}</text>
${breaks.map((cut) => cut && html`<path class="break" d="${cut}"/>`)}${marks}</svg>${legend(layers)}</figure>`;
}
