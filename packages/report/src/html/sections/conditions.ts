import type { Condition, ModelInfo, Result } from "@sleepgate/schemas";
import { note, section, table, whyMissing } from "../blocks.ts";
import { capitalized, counted, fixed, significant } from "../format.ts";
import { type Content, html, type Markup } from "../markup.ts";
import { PAPER, paperCIndex } from "../paper.ts";

export function conditionsSection(result: Result): Markup {
  const { conditions, model } = result;
  if (!conditions || !model) return section("Conditions", whyMissing(result, "conditions"));
  const applicable = conditions.filter(({ applies }) => applies);
  const isCompared = applicable.some(({ percentile }) => percentile !== undefined);
  const leftOut = conditions.length - applicable.length;
  return section(
    "Conditions",
    html`<p class="lead">${meaning(model, isCompared)}</p>
${published(applicable, model, isCompared)}
<div class="catalogue"><h3>${model.weights === "untrained" ? "All outputs" : "All conditions"}</h3>
<div class="search" hidden><label>Search by name, category or phecode <input type="search" autocomplete="off"></label><output></output></div>
<div class="categories">${byCategory(applicable, model).map(([title, members]) => category(title, members, isCompared))}</div>
${leftOut > 0 && note(`Left out, as they apply to the other sex: ${counted(leftOut, "condition")}.`)}
<p class="note print-only">Only the categories opened on screen are printed. Every score is in conditions.csv.</p></div>`,
  );
}

function meaning({ weights, cohortSize }: ModelInfo, isCompared: boolean): Content {
  if (weights === "untrained")
    return "The weights are untrained, so these outputs stand for no condition and mean nothing.";
  if (isCompared) {
    return `Each condition is compared with a cohort${cohortSize ? ` of ${counted(cohortSize, "night")}` : ""}. The relative hazard is this night’s against the cohort’s typical night at the same age and sex, and the percentile is its place among the cohort’s nights. Neither is a probability of disease.`;
  }
  return html`These scores are raw log-hazards, and are not ranked. Each has its own arbitrary offset, so it is not a probability and cannot be compared with another condition’s: it only orders people. For relative hazards and percentiles, run <code>sleepgate cohort build</code> on 20 or more results, and analyse again with <code>--cohort</code>.`;
}

function published(conditions: Condition[], { weights }: ModelInfo, isCompared: boolean): Content {
  const leading = conditions.filter((condition) => paperCIndex(condition) !== undefined);
  if (leading.length === 0) return null;
  // Without a cohort the order must not suggest a rank.
  leading.sort((a, b) => (b.percentile ?? 0) - (a.percentile ?? 0) || alphabetical(nameOf(a), nameOf(b)));
  const rows = leading.map((condition) => [
    nameOf(condition),
    ...scores(condition, isCompared, percentileScale),
    fixed(paperCIndex(condition), 2),
  ]);
  return html`<div class="keep"><h3>Conditions with a published C-index</h3>
${table(["Condition", ...scoreHeadings(isCompared), "C-index in the paper"], rows, "published")}
${note([
  "The C-index says how well the model ordered the paper’s participants: 0.5 is chance and 1 is perfect. ",
  weights !== "released" && html`<strong>It was measured with the released weights, not with these.</strong> `,
  `${PAPER}.`,
])}</div>`;
}

function byCategory(conditions: Condition[], { weights }: ModelInfo): [string, Condition[]][] {
  const groups = Map.groupBy(conditions, ({ category, phecode }) => {
    if (weights === "untrained") return "Untrained outputs";
    if (category) return capitalized(category);
    return phecode ? "Other" : "Death and disease groups";
  });
  return [...groups].sort(([a], [b]) => alphabetical(a, b));
}

function category(title: string, conditions: Condition[], isCompared: boolean): Markup {
  const rows = conditions.map((condition) => [
    [nameOf(condition), condition.phecode && html` <small>${condition.phecode}</small>`],
    ...scores(condition, isCompared),
  ]);
  return html`<details class="category"><summary><span>${title}</span> <small>${conditions.length}</small></summary>${table(["Condition", ...scoreHeadings(isCompared)], rows)}</details>`;
}

const alphabetical = (a: string, b: string): number => Number(a > b) - Number(a < b);
// The phecode table misspells one of the leading conditions.
const nameOf = ({ name }: Condition): string => capitalized(name.replace("Develomental", "Developmental"));
const scoreHeadings = (isCompared: boolean): string[] =>
  isCompared ? ["Relative hazard", "Percentile"] : ["Log-hazard"];

function scores(condition: Condition, isCompared: boolean, scale?: (percentile: number) => Markup): Content[] {
  const { logHazard, relativeHazard = Number.NaN, percentile } = condition;
  if (!isCompared) return [fixed(logHazard, 2)];
  return [
    `${relativeHazard >= 0.1 && relativeHazard < 1 ? fixed(relativeHazard, 2) : significant(relativeHazard)}×`,
    [percentile !== undefined && scale?.(percentile), html`<span class="percentile">${fixed(percentile)}</span>`],
  ];
}

function percentileScale(percentile: number): Markup {
  return html`<svg class="scale" height="12" aria-hidden="true"><line x2="100%" y1="6" y2="6"/><line x1="50%" x2="50%" y1="2" y2="10"/><circle cx="${percentile}%" cy="6" r="4.5"/></svg>`;
}
