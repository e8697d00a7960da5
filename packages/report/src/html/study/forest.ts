import { type Finding, figuresOf, gainOf, type Interval, METRICS } from "@sleepgate/heads/findings";
import type { OutcomeKind } from "@sleepgate/schemas";
import { note } from "../blocks.ts";
import { scrolling } from "../document.ts";
import { type Content, html, type Markup } from "../markup.ts";
import { type Scale, scaleFor } from "../plots/scale.ts";
import { METRIC_NAMES } from "../sections/heads.ts";
import { estimate, formatP } from "./numbers.ts";

/** What a page calls the score that it tests, and the one that it is compared with. */
export interface RivalNames {
  own: string;
  baseline: string;
}

const CHANCE: Record<OutcomeKind, number> = { "time-to-event": 0.5, binary: 0.5, continuous: 0 };
const TITLES: Record<OutcomeKind, string> = {
  "time-to-event": "Time to event",
  binary: "Binary",
  continuous: "Continuous",
};

/** An outcome's name, with the model's name for it where that says more. */
export function outcomeName({ name, condition, positive }: Finding): Markup {
  const more =
    condition && condition.name.toLowerCase() !== name.toLowerCase() ? condition.name : positive && `= ${positive}`;
  return html`<bdi>${name}</bdi>${more && html` <small><bdi>${more}</bdi></small>`}`;
}

const place = (scale: Scale, value: number): string => `${(100 * scale.share(value)).toFixed(1)}%`;

function whisker(scale: Scale, interval: Interval | null, y: number): Content {
  return (
    interval && html`<line x1="${place(scale, interval[0])}" x2="${place(scale, interval[1])}" y1="${y}" y2="${y}"/>`
  );
}

function picture(finding: Finding, scale: Scale): Markup {
  const { own, baseline } = figuresOf(finding);
  const chance = place(scale, CHANCE[finding.kind]);
  return html`<svg width="100%" height="34" aria-hidden="true"><line class="chance" x1="${chance}" x2="${chance}" y2="34"/>${
    own !== null &&
    html`<g class="own">${whisker(scale, finding.interval, 11)}<circle cx="${place(scale, own)}" cy="11" r="4"/></g>`
  }${
    baseline !== null &&
    html`<g class="rival">${whisker(scale, finding.baselineInterval, 23)}<rect x="${place(scale, baseline)}" y="20" width="6" height="6" transform="translate(-3)"/></g>`
  }</svg>`;
}

function row(finding: Finding, scale: Scale): Markup {
  const { own, baseline } = figuresOf(finding);
  const figures = [
    estimate(own, finding.interval),
    estimate(baseline, finding.baselineInterval),
    estimate(gainOf(finding), finding.gainInterval),
    formatP(finding.p),
    formatP(finding.q),
  ];
  return html`<tr><th scope="row">${outcomeName(finding)}</th><td>${finding.events ?? finding.nights}</td><td class="picture">${picture(finding, scale)}</td>${figures.map((figure) => html`<td>${figure}</td>`)}</tr>\n`;
}

/** The outcomes of one kind, from the best predicted, each beside its baseline. */
export function forest(kind: OutcomeKind, findings: Finding[], names: RivalNames): Markup {
  const ends = findings.flatMap((finding) =>
    [Object.values(figuresOf(finding)), finding.interval, finding.baselineInterval].flat(),
  );
  const scale = scaleFor([CHANCE[kind], 1, ...ends.filter((end) => end !== null)], 7);
  const ticks = scale.ticks.map(({ value, text }) => html`<text x="${place(scale, value)}" y="12">${text}</text>`);
  const metric = METRIC_NAMES[METRICS[kind].own];
  const rows = findings
    .toSorted((a, b) => (figuresOf(b).own ?? 0) - (figuresOf(a).own ?? 0))
    .map((finding) => row(finding, scale));
  const title = `${TITLES[kind]}: ${metric}`;
  return html`<h3>${title}</h3>${scrolling(
    title,
    html`<table class="forest"><thead><tr><th scope="col">Outcome</th><th scope="col">${kind === "continuous" ? "Nights" : "Events"}</th>
<td class="picture"><svg width="100%" height="16" aria-hidden="true">${ticks}</svg></td>
<th scope="col"><span class="own" aria-hidden="true">●</span> ${names.own}</th><th scope="col"><span class="rival" aria-hidden="true">■</span> ${names.baseline}</th><th scope="col">Gain</th><th scope="col">p</th><th scope="col">q</th></tr></thead>
<tbody>${rows}</tbody></table>`,
  )}${scale.from > 0 && note(`The axis begins at ${scale.ticks[0].text}, and not at 0.`)}`;
}
