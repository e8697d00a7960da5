// What the sections of counted events have in common.
import type { EventAgreement } from "@sleepgate/schemas";
import { type Fact, facts, note } from "../blocks.ts";
import { counted, fixed, type Maybe, quantity } from "../format.ts";
import { html, type Markup } from "../markup.ts";

export const perHour = (value: Maybe): string => quantity(value, "/h", 1);

/** No row where the night does not give the index, or the result is older than it. */
export const indexRow = (name: string, value: Maybe): Fact | false =>
  typeof value === "number" && [name, perHour(value)];

export function labComparison(agreement: EventAgreement, noun: string): Markup {
  const { scoredCount, foundCount, matchedCount, sensitivity, precision, f1 } = agreement;
  return html`<h3>Our ${noun}s against the lab’s</h3>${facts([
    ["Sensitivity", fixed(sensitivity, 2)],
    ["Precision", fixed(precision, 2)],
    ["F1", fixed(f1, 2)],
  ])}${note(`Sleepgate found ${counted(foundCount, noun)} and the lab ${scoredCount}, with ${matchedCount} in common.`)}`;
}
