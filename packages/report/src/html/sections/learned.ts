import type { LearnedEvents, LearnedStaging, Result } from "@sleepgate/schemas";
import { facts, note, section } from "../blocks.ts";
import { fixed, type Maybe } from "../format.ts";
import { type Content, html, type Markup } from "../markup.ts";
import { formatLimits, testedOn } from "../scorer/figures.ts";
import { indexRow } from "./indices.ts";
import { comparison } from "./sleep.ts";

function stages({ validation, isAsTested, agreement }: LearnedStaging, { sleep }: Result): Markup {
  const use = sleep?.learned ? "The sleep figures and the indices rest on them." : "No other figure uses them.";
  return html`<div><h3>Learned stages</h3>${facts([
    ["Kappa in testing", fixed(validation.kappa, 2)],
    ["The model’s own kappa there", fixed(validation.baseline.kappa, 2)],
  ])}${note(`${use} They were tested on ${testedOn(validation)}${isAsTested ? "" : ", whose sensors were unlike this night’s"}.`)}${agreement && comparison(agreement, "scorer")}</div>`;
}

function events(title: string, learned: LearnedEvents, others: { rule: Maybe; lab: Maybe }): Markup {
  const { eventsPerHour, perHourOf, validation, isAsTested, agreement } = learned;
  const limits = isAsTested
    ? `The limits hold 95% of the learned index’s differences from the lab’s, in testing on ${testedOn(validation)}. The rule’s were ${formatLimits(validation.baseline)}.`
    : "No limits of agreement are known, since this night is unlike those of the test. The warnings say how.";
  return html`<div><h3>${title}</h3>${facts([
    indexRow("Learned index", eventsPerHour),
    isAsTested && ["Limits of agreement with the lab", `${formatLimits(validation)}\u00a0/h`],
    indexRow("The rule’s index", others.rule),
    indexRow("The lab’s index", others.lab),
    agreement && ["F1 against the lab, on this night", fixed(agreement.f1, 2)],
  ])}${note(`Per hour of ${perHourOf}. ${limits}`)}</div>`;
}

/** What a scorer says, beside Sleepgate's rules. The heading's warnings say why a part is missing. */
export function learnedSection(result: Result): Content {
  const { learned, breathing, arousals, scoredEvents } = result;
  if (!learned) return null;
  const parts = [
    learned.breathing &&
      events("Learned breathing events", learned.breathing, {
        rule: breathing?.eventsPerHour,
        lab: scoredEvents?.eventsPerHour,
      }),
    learned.arousals &&
      events("Learned arousals", learned.arousals, {
        rule: arousals?.eventsPerHour,
        lab: scoredEvents?.arousalsPerHour,
      }),
    learned.staging && stages(learned.staging, result),
  ];
  return section("As the lab would score it", [
    html`<div class="columns">${parts}</div>`,
    note(`From the scorer ${learned.scorerId}, which was learnt from a lab’s own nights.`),
  ]);
}
