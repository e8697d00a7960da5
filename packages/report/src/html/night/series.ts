import type { Heart, Oximetry, Series } from "@sleepgate/schemas";
import { type Content, html } from "../markup.ts";
import { stepsWithin, type Track, tenths } from "./track.ts";

const HEIGHT_PX = 64;
const MARGIN_PX = 5;

export function oxygenTrack({ series, channel }: Oximetry): Track {
  const low = Math.min(80, 10 * Math.floor(extent(series)[0] / 10));
  // A label at 90 needs room below the one at 100.
  const marks = low >= 60 ? [100, 90, low] : [100, (100 + low) / 2, low];
  return lineTrack(html`SpO₂ <small>%, <bdi>${channel}</bdi></small>`, series, marks, "oxygen");
}

export function heartTrack({ series, channel }: Heart): Track {
  const [lowest, highest] = extent(series);
  const low = 10 * Math.floor(Math.min(lowest, 60) / 10);
  const high = low + 20 * Math.ceil(Math.max(highest - low, 40) / 20);
  const title = html`Heart rate <small>per minute, <bdi>${channel}</bdi></small>`;
  return lineTrack(title, series, [high, (high + low) / 2, low], "pulse");
}

function extent({ values }: Series): [lowest: number, highest: number] {
  const known = values.filter((value) => value !== null);
  return [known.reduce((a, b) => Math.min(a, b), Infinity), known.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** `marks` runs from the top of the scale to its bottom. */
function lineTrack(title: Content, { onset, stepSeconds, values }: Series, marks: number[], className: string): Track {
  const high = marks[0];
  const low = marks[marks.length - 1];
  const yOf = (value: number): number =>
    tenths(MARGIN_PX + ((high - value) / (high - low)) * (HEIGHT_PX - 2 * MARGIN_PX));
  return {
    title,
    heightPx: HEIGHT_PX,
    labels: marks.map((mark) => [yOf(mark), String(mark)]),
    draw(view) {
      const [first, end] = stepsWithin(view, onset, stepSeconds, values.length);
      let line = "";
      for (let i = first; i < end; i++) {
        const value = values[i];
        if (value === null) continue;
        const point = `${tenths(onset + (i + 0.5) * stepSeconds)} ${yOf(value)}`;
        // The empty step makes a lone value show as a dot.
        line += i > first && values[i - 1] !== null ? `L${point}` : `M${point}h0`;
      }
      const rules = marks.map((mark) => `M${view.onset} ${yOf(mark)}h${view.duration}`);
      return html`<path class="rule" d="${rules.join("")}"/><path class="line ${className}" d="${line}"/>`;
    },
  };
}
