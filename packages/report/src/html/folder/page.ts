import { facts } from "../blocks.ts";
import { kicker, renderDocument, weightsBanner } from "../document.ts";
import { counted } from "../format.ts";
import { type Content, html } from "../markup.ts";
import { CHART } from "../styles/chart.ts";
import { COHORT_STYLES } from "../styles/plots.ts";
import { agreementSection } from "./agreement.ts";
import { distributionsSection } from "./distributions.ts";
import type { IndexNight } from "./night.ts";
import { failuresSection, nightsSection } from "./nights.ts";
import { enableSorting } from "./sorting.ts";

export type { IndexNight };

const CAUTIONS = [
  ["untrained", "The model’s stages, scores and embeddings are noise there."],
  ["custom", "They are not SleepFM’s released weights, so the paper’s accuracy does not apply."],
] as const;

function banners(nights: IndexNight[]): Content {
  return CAUTIONS.map(([weights, caution]) => {
    const count = nights.filter(({ model }) => model?.weights === weights).length;
    return count > 0 && weightsBanner(weights, `Used for ${counted(count, "night")}. ${caution}`);
  });
}

/** The index of a results folder, as one self-contained HTML file. */
export function renderIndex(nights: IndexNight[]): string {
  const done = nights.filter(({ row }) => row.status === "done");
  const failed = nights.filter(({ row }) => row.status !== "done");
  const models = new Set(done.flatMap(({ model }) => model?.id ?? []));
  const title = counted(nights.length, "night");
  const overview = facts(
    [
      ["Analysed", done.length],
      ["Failed", failed.length],
      [models.size > 1 ? "Models, whose outputs do not compare" : "Model", [...models].join(", ") || "None"],
    ],
    "overview",
  );
  const body = html`<article class="report">
<header>${kicker("Sleepgate results")}<h1>${title}</h1>${banners(done)}${overview}</header>
${failuresSection(failed)}
${distributionsSection(done)}
${agreementSection(done)}
${nightsSection(done)}
</article>`;
  return renderDocument({ title: `${title} · Sleepgate`, styles: COHORT_STYLES + CHART, body, script: enableSorting });
}
