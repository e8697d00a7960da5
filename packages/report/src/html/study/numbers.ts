import type { Interval } from "@sleepgate/heads/findings";
import { fixed, type Maybe } from "../format.ts";
import { html, type Markup } from "../markup.ts";
import { formatInterval } from "../sections/heads.ts";

const LEAST_SHOWN_P = 0.001;

export function formatP(p: number | null): string {
  return p !== null && p < LEAST_SHOWN_P ? `<${LEAST_SHOWN_P}` : fixed(p, 3);
}

/** Such as "0.71 (0.68 to 0.74)". */
export function withInterval(value: Maybe, interval: Interval | null = null): string {
  return interval ? `${fixed(value, 2)} (${formatInterval(interval)})` : fixed(value, 2);
}

/** The same for a page, with the interval in small type. */
export function estimate(value: Maybe, interval: Interval | null = null): Markup {
  return html`${fixed(value, 2)}${interval && html` <small>(${formatInterval(interval)})</small>`}`;
}
