import type { Result } from "@sleepgate/schemas";
import { renderDocument } from "./document.ts";
import { html, trusted } from "./markup.ts";
import { nightSection } from "./night/chart.ts";
import { enableSearch } from "./search.ts";
import { arousalsSection } from "./sections/arousals.ts";
import { breathingSection } from "./sections/breathing.ts";
import { channelsSection } from "./sections/channels.ts";
import { conditionsSection } from "./sections/conditions.ts";
import { cyclesSection } from "./sections/cycles.ts";
import { keyFigures } from "./sections/figures.ts";
import { heading, provenance } from "./sections/heading.ts";
import { headsSection } from "./sections/heads.ts";
import { heartSection } from "./sections/heart.ts";
import { learnedSection } from "./sections/learned.ts";
import { atoniaSection, legsSection } from "./sections/muscles.ts";
import { oxygenSection } from "./sections/oxygen.ts";
import { sleepSection } from "./sections/sleep.ts";
import { spectraSection } from "./sections/spectra.ts";
import { slowWavesSection, spindlesSection } from "./sections/waves.ts";
import { CHART } from "./styles/chart.ts";
import { LAYOUT } from "./styles/layout.ts";
import { THEME } from "./styles/theme.ts";

/** How a report is headed. */
export interface ReportOptions {
  /** Such as the file's name. It is shown as given, so leave it out where it could identify the patient. */
  title?: string;
}

export const REPORT_STYLES = THEME + LAYOUT + CHART;

/**
 * The report alone, for a page that supplies `REPORT_STYLES` and calls `enableSearch`. It holds no script and
 * no style attribute, so it shows under a strict Content-Security-Policy.
 */
export function renderReportBody(result: Result, { title }: ReportOptions = {}): string {
  return html`<article class="report">
${heading(result, title)}
${keyFigures(result)}
${nightSection(result)}
${headsSection(result)}
${conditionsSection(result)}
${sleepSection(result)}
<div class="columns">${cyclesSection(result)}${atoniaSection(result)}</div>
<div class="columns">${breathingSection(result)}${oxygenSection(result)}</div>
<div class="columns">${arousalsSection(result)}${legsSection(result)}</div>
${learnedSection(result)}
${heartSection(result)}
${spectraSection(result)}
<div class="columns">${spindlesSection(result)}${slowWavesSection(result)}</div>
${channelsSection(result)}
${provenance(result)}
</article>`.markup;
}

/**
 * A night's report as one self-contained HTML file, which works offline.
 *
 * @example
 * await writeFile("report.html", renderReport(result, { title: "Night 1" }));
 */
export function renderReport(result: Result, options: ReportOptions = {}): string {
  return renderDocument({
    title: [options.title && `${options.title} · `, "Sleepgate report"],
    styles: REPORT_STYLES,
    body: trusted(renderReportBody(result, options)),
    script: enableSearch,
  });
}
