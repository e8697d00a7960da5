import { type Curves, type Finding, figuresOf, type Study, type StudyTask } from "@sleepgate/heads/findings";
import { baselineName, covariateNames } from "@sleepgate/heads/wording";
import { facts, note, section, table } from "../blocks.ts";
import { kicker, renderDocument, warningList, weightsBanner } from "../document.ts";
import { counted, fixed } from "../format.ts";
import { type Content, html, type Markup } from "../markup.ts";
import { COHORT_STYLES } from "../styles/plots.ts";
import { cohortSection, readingSection } from "./cohort.ts";
import { forest, outcomeName } from "./forest.ts";
import { outcomeSection } from "./outcome.ts";

export { studyCsv } from "./csv.ts";
export { formatP, withInterval } from "./numbers.ts";

/** Beyond this, only the outcomes that are drawn have their follow-up and their reading listed. */
const MOST_LISTED = 100;

const WORDING: Record<StudyTask, { title: string; ownName: string; method: string }> = {
  evaluate: {
    title: "The model’s scores in this cohort",
    ownName: "Model",
    method:
      "The model’s scores were tested as they are. The baseline was fitted to this cohort, and tested out of fold.",
  },
  fit: {
    title: "Heads fitted to this cohort",
    ownName: "Head",
    method:
      "Every figure is out of fold: each person’s nights were predicted by a head whose fitting and tuning had not seen them.",
  },
  validate: {
    title: "Fitted heads in another cohort",
    ownName: "Head",
    method: "The heads were tested as they are. The baseline was fitted to this cohort, and tested out of fold.",
  },
};

function heading(title: string, { model, softwareVersion, cohort, warnings }: Study): Markup {
  const caution = warnings.find(({ code }) => code === `${model.weights}-weights`);
  const overview = facts(
    [
      ["Nights", cohort.nights],
      ["People", cohort.people],
      ["Model", `${model.id}, ${model.weights} weights`],
      ["Software", `Sleepgate ${softwareVersion}`],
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

function methodNote(task: StudyTask, { reading, resamples, seed }: Study, measured: number, drawn: number): Markup {
  const known = ["age", "sex", ...covariateNames(reading)];
  const sentences = [
    WORDING[task].method,
    `The baseline is ${known.slice(0, -1).join(", ")} and ${known.at(-1)}, for which the ratios are adjusted too.`,
    reading.site && "People are compared only within their site.",
    `The intervals are 95%, from ${counted(resamples, "resample")} of people with the seed ${seed}. The grey line is chance.`,
    measured > 1 &&
      "The intervals and p stand for one outcome each. With many outcomes go by q, the false discovery rate.",
    measured > drawn &&
      `Only the ${drawn} outcomes with the most events are drawn below. Choose others with --outcome.`,
  ];
  return note(sentences.filter(Boolean).join(" "));
}

/** The findings of `evaluate` or `fit`, as one self-contained HTML file. It names no night and no person. */
export function renderStudy(task: StudyTask, study: Study, curves: Curves[]): string {
  const { title, ownName } = WORDING[task];
  const { outcomes, reading } = study;
  const names = { own: ownName, baseline: baselineName(reading) };
  const measured = outcomes.filter((finding) => figuresOf(finding).own !== null);
  const forests = [...Map.groupBy(measured, ({ kind }) => kind)].map(([kind, group]) => forest(kind, group, names));
  const drawn = measured.flatMap((finding) =>
    curves.filter(({ name }) => name === finding.name).map((own) => ({ finding, own })),
  );
  const listed = outcomes.length > MOST_LISTED ? drawn.map(({ finding }) => finding) : outcomes;
  const rivals = covariateNames(reading).length > 0 ? "what is already known" : "age and sex alone";
  const body = html`<article class="report">${heading(title, study)}
${forests.length > 0 && section(`Against ${rivals}`, [forests, methodNote(task, study, measured.length, drawn.length)])}
${cohortSection(study, listed)}
${drawn.map(({ finding, own }) => outcomeSection(task, finding, own, names))}
${unmeasuredSection(outcomes.filter((finding) => figuresOf(finding).own === null))}
${readingSection(study, listed)}
</article>`;
  return renderDocument({ title: `${title} · Sleepgate`, styles: COHORT_STYLES, body });
}
