import { InputError } from "@sleepgate/edf-core";
import { quote } from "@sleepgate/tables";
import { outcomeKey } from "../conditions.ts";
import type { ConditionLabel } from "../nights.ts";
import type { Layout } from "./layouts.ts";
import type { OutcomeColumn } from "./outcome.ts";

const MOST_LISTED = 5;

/** The first few names, for a message. */
export function listed(names: string[]): string {
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : "";
  return names.slice(0, MOST_LISTED).join(", ") + more;
}

/** The outcomes that were asked for by any of their names, or else all that are not text. */
export function selectOutcomes(
  { outcomes, warnings }: Layout,
  wanted: string[],
  conditionOf: (name: string) => ConditionLabel | null,
): Layout {
  const usable = outcomes.filter(({ isText }) => !isText);
  if (usable.length === 0) {
    const remedy = "Give it NAME_time with NAME_event, a column of two values, or a column of numbers.";
    throw new InputError("bad-outcomes", `The table holds no outcome. ${remedy}`);
  }
  if (wanted.length === 0) {
    const texts = outcomes.filter(({ isText }) => isText).map(({ name }) => quote(name));
    const message = `Columns of text are not outcomes, and were not used: ${listed(texts)}.`;
    return {
      outcomes: usable,
      warnings: texts.length > 0 ? [...warnings, { code: "unused-column", message }] : warnings,
    };
  }

  function find(name: string): OutcomeColumn[] {
    const condition = conditionOf(name);
    const found =
      outcomes.find((outcome) => outcome.name === name) ??
      outcomes.find((outcome) => outcomeKey(outcome.name) === outcomeKey(name)) ??
      outcomes.find((outcome) => condition && conditionOf(outcome.name) === condition);
    if (found) return [found];
    // Some conditions have a comma in their name, so a list is only the second reading.
    if (name.includes(",")) return name.split(",").flatMap((part) => find(part.trim()));
    const names = listed(usable.map((outcome) => outcome.name));
    throw new InputError("unknown-outcome", `The table has no outcome ${quote(name)}. Choose among ${names}.`);
  }
  return { outcomes: [...new Set(wanted.flatMap(find))], warnings };
}
