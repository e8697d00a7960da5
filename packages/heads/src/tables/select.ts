import { InputError } from "@sleepgate/edf-core";
import { quote } from "@sleepgate/tables";
import { outcomeKey } from "../conditions.ts";
import { listed } from "../listed.ts";
import type { ConditionLabel } from "../nights.ts";
import type { Layout } from "./layouts.ts";
import type { OutcomeColumn } from "./outcome.ts";

/** The outcomes that were asked for by any of their names, or else all that were not set aside. */
export function selectOutcomes(
  { outcomes, warnings }: Layout,
  wanted: string[],
  conditionOf: (name: string) => ConditionLabel | null,
): Layout {
  const usable = outcomes.filter(({ aside }) => !aside);
  const asides = outcomes.flatMap(({ aside }) => aside ?? []);
  if (usable.length === 0) {
    const remedy = "Give it NAME_time with NAME_event, a column of two values, or a column of numbers.";
    throw new InputError("bad-outcomes", `The table holds no outcome. ${asides[0]?.message ?? remedy}`);
  }
  if (wanted.length === 0) return { outcomes: usable, warnings: [...warnings, ...asides] };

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
  // Whatever is studied, it matters who is who.
  const ids = asides.filter(({ code }) => code === "id-column");
  return { outcomes: [...new Set(wanted.flatMap(find))], warnings: [...warnings, ...ids] };
}
