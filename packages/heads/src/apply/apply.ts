import type { HeadsFile, Result } from "@sleepgate/schemas";
import { checkHeads } from "./file.ts";
import { type Person, scoreNight } from "./night.ts";

/** The parts of a result that heads read. */
export type Scorable = Pick<Result, "model" | "warnings" | "conditions" | "nightEmbedding" | "heads">;

/**
 * A copy of the result, with what each head says of it in `heads`. Heads of another model are refused. A result with no
 * night embedding gets the warning `no-heads` instead. `person` stands in for the result's own age and sex.
 *
 * @example
 * const { heads } = applyHeads(result, await readHeads("heads.json"));
 * console.log(heads?.[0].risks); // [{ years: 3, probability: 0.04 }, { years: 6, probability: 0.09 }]
 */
export function applyHeads<Night extends Scorable>(result: Night, file: HeadsFile, person: Person = {}): Night {
  const { model, nightEmbedding } = result;
  if (model) checkHeads(file, model);
  const warnings = result.warnings.filter(({ code }) => code !== "no-heads");
  if (!model || !nightEmbedding) {
    const message = "No predictions from the heads: the model gave no night embedding.";
    return { ...result, warnings: [...warnings, { code: "no-heads", message }] };
  }
  const night = { told: model.demographics, person, embedding: nightEmbedding, conditions: result.conditions };
  return { ...result, warnings, heads: file.heads.map((head) => scoreNight(head, night)) };
}
