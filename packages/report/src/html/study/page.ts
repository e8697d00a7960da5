import { type Curves, type Finding, figuresOf, type Study } from "@sleepgate/heads/findings";
import { facts, note, section, table } from "../blocks.ts";
import { kicker, renderDocument, warningList, weightsBanner } from "../document.ts";
import { counted, fixed } from "../format.ts";
import { type Content, html, type Markup } from "../markup.ts";
import { COHORT_STYLES } from "../styles/plots.ts";
import { forest, outcomeName } from "./forest.ts";
import { outcomeSection } from "./outcome.ts";

export { studyCsv } from "./csv.ts";

const WORDING = {
  evaluate: {
    title: "The model’s scores in this cohort",
    ownName: "Model",
    method:
      "The model’s scores were tested as they are. Age and sex were fitted to this cohort, and tested out of fold.",
  },
  fit: {
    title: "Heads fitted to this cohort",
    ownName: "Head",
    method:
      "Every figure is out of fold: each person’s nights were predicted by a head whose fitting and tuning had not seen them.",
  },
};

function heading(title: string, { model, cohort, warnings }: Study): Markup {
  const caution = warnings.find(({ code }) => code === `${model.weights}-weights`);
  const overview = facts(
    [
      ["Nights", cohort.nights],
      ["People", cohort.people],
      ["Model", `${model.id}, ${model.weights} weights`],
    ],
    "overview",
  );
  return html`<header>${kicker("Sleepgate study")}<h1>${title}</h1>
${caution && weightsBanner(model.weights, caution.message)}${overview}
${warningList(warnings.filter((warning) => warning !== caution))}</header>`;
}

function unmeasuredSection(findings: Finding[]): Content {
  const rows = findings.map((finding) => [outcomeName(finding), finding.events ?? fixed(null), finding.reason]);
  return rows.length > 0 && section("Outcomes with no figure", table(["Outcome", "Events", "Why"], rows, "reasons"));
}

/** The findings of `evaluate` or `fit`, as one self-contained HTML file. It names no night and no person. */
export function renderStudy(task: keyof typeof WORDING, study: Study, curves: Curves[]): string {
  const { title, ownName, method } = WORDING[task];
  const measured = study.outcomes.filter((finding) => figuresOf(finding).own !== null);
  const forests = [...Map.groupBy(measured, ({ kind }) => kind)].map(([kind, group]) => forest(kind, group, ownName));
  const details = measured.flatMap((finding) => {
    const own = curves.find(({ name }) => name === finding.name);
    return own ? outcomeSection(finding, own, ownName) : [];
  });
  const notes = [
    `${method} The intervals are 95%, from ${counted(study.resamples, "resample")} of people with the seed ${study.seed}. The grey line is chance.`,
    measured.length > 1 && " The intervals are not widened for the number of outcomes, so one in twenty will miss.",
    measured.length > details.length &&
      ` Only the ${details.length} outcomes with the most events are drawn below. Choose others with --outcome.`,
  ];
  const body = html`<article class="report">${heading(title, study)}
${forests.length > 0 && section("Against age and sex alone", [forests, note(notes)])}
${details}
${unmeasuredSection(study.outcomes.filter((finding) => figuresOf(finding).own === null))}
</article>`;
  return renderDocument({ title: `${title} · Sleepgate`, styles: COHORT_STYLES, body });
}
