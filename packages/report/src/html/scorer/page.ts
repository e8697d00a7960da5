import {
  type EventTest,
  type Finding,
  PARTS,
  type Part,
  type ScorerStudy,
  type StagingTest,
} from "@sleepgate/scorer/findings";
import { growthAdvice, PART_NAMES, VERDICTS } from "@sleepgate/scorer/wording";
import { facts, note, section, table } from "../blocks.ts";
import { kicker, renderDocument, warningList, weightsBanner } from "../document.ts";
import { capitalized } from "../format.ts";
import { type Content, html, type Markup } from "../markup.ts";
import type { Point } from "../plots/plot.ts";
import { comparison } from "../sections/sleep.ts";
import { CHART } from "../styles/chart.ts";
import { COHORT_STYLES } from "../styles/plots.ts";
import { eventRows, stagingRows, testedOn } from "./figures.ts";
import { agreementPlots, growthPlot } from "./pictures.ts";

const TITLE = "A lab’s own scoring, learnt";

const NOT_RELEASED =
  "These are not SleepFM’s released weights. The model’s own stages below come from them, and the learned stages work with no other weights.";

const METHOD = [
  "The people were dealt into up to five groups. Each group’s nights were scored by a fit to the other groups, which also chose its penalties and its threshold among those others. The scorer itself was then fitted to everyone.",
  "Sleepgate as it comes is the model’s own stages, and the rules for breathing and arousals, on the same nights. Where a rule gave no index, it counts as finding nothing. Events are paired one to one where they overlap.",
  "Indices are over the lab’s own stages wherever it scored them. On a new night, errors in the stages add to those shown here.",
  "A night whose scoring began as a scorer’s, and was only partly checked, makes these figures look better than they are.",
];

function stagingBody(test: StagingTest): Content {
  const { validation, learned, baseline, growth } = test;
  const kappas = growth.map(({ nights, kappa }): Point => [nights, kappa]);
  return html`${table([testedOn(validation), "Learned", "As it comes"], stagingRows(validation))}
<div class="columns"><div>${learned && comparison(learned, "scorer")}</div><div>${baseline && comparison(baseline)}</div></div>
<div class="plots">${growthPlot("Kappa", kappas, validation.baseline.kappa)}</div>${note(growthAdvice(test))}`;
}

function eventsBody(test: EventTest): Content {
  const { validation, growth } = test;
  const { baseline } = validation;
  const f1s = growth.map(({ nights, f1 }): Point => [nights, f1]);
  const errors = growth.map(({ nights, meanAbsoluteError }): Point => [nights, meanAbsoluteError]);
  return html`${table([testedOn(validation), "Learned", "As it comes"], eventRows(validation))}
<div class="plots">${agreementPlots(test)}</div>
<div class="plots">${growthPlot("F1", f1s, baseline.f1)}${growthPlot("Mean error per hour", errors, baseline.meanAbsoluteError)}</div>
${note(growthAdvice(test))}`;
}

function partSection<Test>(part: Part, { verdict, test }: Finding<Test>, body: (test: Test) => Content): Markup {
  return section(capitalized(PART_NAMES[part]), [
    html`<p><strong>${VERDICTS[verdict]}</strong></p>`,
    test && body(test),
  ]);
}

/** How well a scorer was learnt, as one self-contained HTML file. It names no night and no person. */
export function renderScorerStudy(study: ScorerStudy): string {
  const { model } = study;
  const learnt = PARTS.filter((part) => study[part].verdict === "learned").map((part) => PART_NAMES[part]);
  const overview = facts(
    [
      ["Nights", study.nights],
      ["People", study.people],
      ["Model", model?.id ?? "None"],
      ["Learnt", capitalized(learnt.join(", ")) || "Nothing, so no scorer was written"],
    ],
    "overview",
  );
  const body = html`<article class="report">
<header>${kicker("Sleepgate scorer")}<h1>${TITLE}</h1>
${model && model.weights !== "released" && weightsBanner(model.weights, NOT_RELEASED)}
${overview}${warningList(study.warnings)}</header>
${partSection("staging", study.staging, stagingBody)}
${partSection("breathing", study.breathing, eventsBody)}
${partSection("arousals", study.arousals, eventsBody)}
${section("How it was tested", METHOD.map(note))}
</article>`;
  return renderDocument({ title: `${TITLE} · Sleepgate`, styles: COHORT_STYLES + CHART, body });
}
