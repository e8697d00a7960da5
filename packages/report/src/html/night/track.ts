import type { Span } from "@sleepgate/schemas";
import { type Content, html, type Markup } from "../markup.ts";

/** One strip of the night's chart. */
export interface Track {
  title: Content;
  legend?: Content;
  heightPx: number;
  labels: [yPx: number, text: string][];
  /** SVG whose x is seconds from the recording's start, and whose y is pixels from the strip's top. */
  draw(view: Span): Content;
}

export const endOf = ({ onset, duration }: Span): number => onset + duration;

/** Enough precision for a screen, and short in a path. */
export const tenths = (value: number): number => Math.round(value * 10) / 10;

export function within<Item extends Span>(view: Span, items: Item[]): Item[] {
  return items.filter((item) => endOf(item) >= view.onset && item.onset < endOf(view));
}

/** The indices of evenly spaced steps that touch the view: the first, and the one after the last. */
export function stepsWithin(view: Span, onset: number, stepSeconds: number, count: number): [number, number] {
  const clamp = (index: number): number => Math.max(0, Math.min(count, index));
  return [clamp(Math.floor((view.onset - onset) / stepSeconds)), clamp(Math.ceil((endOf(view) - onset) / stepSeconds))];
}

/** One path with a box for each span. */
export function boxes(spans: Span[], yPx: number, heightPx: number, className: string): Content {
  const outline = spans.map(
    (span) => `M${tenths(span.onset)} ${yPx}H${tenths(endOf(span))}v${heightPx}H${tenths(span.onset)}z`,
  );
  return spans.length > 0 && html`<path class="${className}" d="${outline.join("")}"/>`;
}

export function legendKey(className: string, name: string): Markup {
  return html`<span><i class="swatch ${className}"></i>${name}</span>`;
}

/** A track's data as an SVG that stretches to fill its parent. */
export function drawTrack({ draw, heightPx }: Track, view: Span): Markup {
  return html`<svg viewBox="${view.onset} 0 ${view.duration} ${heightPx}" preserveAspectRatio="none">${draw(view)}</svg>`;
}
