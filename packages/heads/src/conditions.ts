import type { Sex } from "@sleepgate/schemas";
import { labelOf } from "@sleepgate/sleepfm/phecodes";
import type { ConditionLabel } from "./nights.ts";

/** Our spelling of a phecode, or null for any other name. R puts an X before a heading that begins with a digit. */
export function phecodeOf(name: string): string | null {
  return labelOf(name.replace(/^(x|phe(code)?)[-_ :]?(?=\d)/i, "").replace(",", "."), name).phecode;
}

/** The same for every spelling of an outcome's name: "8.0" and "008", or "heart_failure" and "Heart Failure". */
export function outcomeKey(name: string): string {
  return phecodeOf(name) ?? name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/**
 * Finds the model's output for an outcome. Some names belong both to a phecode and to one of the groups that follow
 * the phecodes. The group is then meant, as in upstream's tables, since it has no other name.
 */
export function conditionFinder(conditions: ConditionLabel[]): (name: string) => ConditionLabel | null {
  const byKey = new Map<string, ConditionLabel>();
  for (const condition of conditions) {
    const key = outcomeKey(condition.name);
    if (condition.phecode === null || !byKey.has(key)) byKey.set(key, condition);
    if (condition.phecode !== null) byKey.set(condition.phecode, condition);
  }
  return (name) => byKey.get(outcomeKey(name)) ?? null;
}

/** The only sex that can have the condition, if there is one. */
export function onlySexOf(condition: ConditionLabel | null): Sex | null {
  return condition?.phecode ? labelOf(condition.phecode, condition.name).sex : null;
}
