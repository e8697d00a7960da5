import { agreementOf } from "@sleepgate/psg";
import { STAGES } from "@sleepgate/schemas";
import { limitsOfAgreement } from "@sleepgate/stats/summaries";
import { note, section } from "../blocks.ts";
import { counted, fixed } from "../format.ts";
import { type Content, html, type Markup } from "../markup.ts";
import { blandAltmanPlot } from "../plots/bland-altman.ts";
import { comparison } from "../sections/sleep.ts";
import type { IndexNight } from "./night.ts";

/** With fewer, a standard deviation of the differences says next to nothing. */
const LEAST_NIGHTS_FOR_LIMITS = 3;

/** All the nights' epochs in one table. Two models' stages are never pooled. */
function staging(nights: IndexNight[]): Content[] {
  const compared = nights.filter(({ confusion }) => confusion);
  return [...Map.groupBy(compared, ({ model }) => model?.id).values()].map((group) => {
    const total = (lab: number, model: number): number =>
      group.reduce((sum, { confusion }) => sum + (confusion?.[lab][model] ?? 0), 0);
    const agreement = agreementOf(STAGES.map((_, lab) => STAGES.map((_, model) => total(lab, model))));
    const { model } = group[0];
    const source = `Pooled over ${counted(group.length, "night")}, staged by ${model?.id} with ${model?.weights} weights.`;
    return agreement && html`<div>${comparison(agreement)}${note(source)}</div>`;
  });
}

function blandAltman(pairs: NonNullable<IndexNight["indices"]>[]): Markup {
  const { bias, lower, upper } = limitsOfAgreement(pairs.map(({ own, scored }) => own - scored));
  const hasLimits = pairs.length >= LEAST_NIGHTS_FOR_LIMITS;
  const spread = hasLimits
    ? `The 95% limits of agreement are ${fixed(lower, 1)} and ${fixed(upper, 1)}.`
    : `Limits of agreement need ${LEAST_NIGHTS_FOR_LIMITS} nights.`;
  const summary = `Over ${counted(pairs.length, "night")}, Sleepgate’s index less the lab’s is ${fixed(bias, 1)} per hour on average. ${spread}`;
  const picture = blandAltmanPlot({
    title: "Bland-Altman plot",
    description: summary,
    yLabel: "Sleepgate less the lab",
    pairs,
    bias,
    limits: hasLimits ? [lower, upper] : [],
    isWide: true,
  });
  return html`<div><h3>The apnea-hypopnea index against the lab’s</h3>${picture}${note(summary)}</div>`;
}

/** The model's stages and Sleepgate's index against the lab's scoring, over all nights. */
export function agreementSection(nights: IndexNight[]): Content {
  if (nights.length === 0) return null;
  const pairs = nights.flatMap(({ indices }) => indices ?? []);
  const parts = [...staging(nights), pairs.length > 0 && blandAltman(pairs)].filter(Boolean);
  const missing = "No night has both a scoring from the lab and Sleepgate’s own stages or index to compare it with.";
  return section(
    "Agreement with the lab",
    parts.length > 0 ? html`<div class="columns">${parts}</div>` : html`<p class="missing">${missing}</p>`,
  );
}
