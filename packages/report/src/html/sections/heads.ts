import { ignoresDeath } from "@sleepgate/heads/wording";
import type { HeadScore, Result, Validation } from "@sleepgate/schemas";
import { note, section, table, whyMissing } from "../blocks.ts";
import { scrolling } from "../document.ts";
import { counted, fixed, formatChance, significant } from "../format.ts";
import { type Content, html, type Markup } from "../markup.ts";

export const METRIC_NAMES: Record<Validation["metric"], string> = { cIndex: "C-index", auroc: "AUROC", r2: "R²" };

export const IGNORES_DEATH =
  "These risks ignore death: they are for people who live that long, and are too high where many die first.";

/** Such as "0.68 to 0.74". */
export function formatInterval(interval: number[] | null): string {
  return interval ? interval.map((end) => fixed(end, 2)).join(" to ") : "";
}

function prediction({ kind, score, risks, probability, positive }: HeadScore): Content {
  if (score === null) return "None";
  if (probability !== undefined) return html`<b>${formatChance(probability)}</b> for “${positive}”`;
  if (kind === "binary") return "No probability";
  if (kind === "continuous") return html`<b>${significant(score)}</b>`;
  return [
    risks.map((risk) => html`<div><b>${formatChance(risk.probability)}</b> by ${counted(risk.years, "year")}</div>`),
    html`<small>${significant(Math.exp(score))}× the mean night’s hazard</small>`,
  ];
}

function row(head: HeadScore): Content[] {
  const { metric, outOfFold, interval, baseline, covariates, nights, people, events } = head.validation;
  return [
    [html`<bdi>${head.name}</bdi>`, head.notes.map((text) => html`<div><small class="fault">${text}</small></div>`)],
    prediction(head),
    html`${METRIC_NAMES[metric]} ${fixed(outOfFold, 2)}<div><small>${formatInterval(interval)}</small></div>`,
    [fixed(baseline, 2), covariates && html`<div><small>with <bdi>${covariates.join(", ")}</bdi></small></div>`],
    html`${counted(nights, "night")}<div><small>${people === nights ? "" : `of ${people} people `}${events !== null && `with ${counted(events, "event")}`}</small></div>`,
  ];
}

/** What the user's own heads predict, beside how well each did on its cohort. Nothing, unless heads were given. */
export function headsSection(result: Result): Markup | null {
  const { heads, model, warnings } = result;
  const title = "Predictions from your heads";
  if (!heads)
    return warnings.some(({ code }) => code === "no-heads") ? section(title, whyMissing(result, "heads")) : null;
  const uncorrected = heads.filter((head) => head.risks.length > 0 && ignoresDeath(head, head.competing ?? false));
  const headings = ["Outcome", "This night", "Out of fold", "Age and sex alone", "Cohort"];
  return section(
    title,
    [
      model?.weights === "untrained" &&
        html`<p class="lead fault">These heads were fitted on untrained weights, so the predictions are only a trial of the method.</p>`,
      scrolling("The table of predictions", table(headings, heads.map(row), "heads")),
      uncorrected.length > 0 &&
        note(html`<bdi>${uncorrected.map(({ name }) => name).join(", ")}</bdi>. ${IGNORES_DEATH}`),
      note(
        "Each head was fitted on one cohort, and holds only for people and equipment like that cohort’s. “Out of fold” is how well it did on people whom it had not seen, with a 95% interval. A C-index or AUROC of 0.5, or an R² of 0, is chance.",
      ),
    ],
    "keep",
  );
}
