import { summaryRow } from "@sleepgate/psg/summary-figures";
import type { HeadsFile, Result } from "@sleepgate/schemas";
import { checkHeads, covariatesOf } from "./file.ts";
import type { CovariateValue } from "./inputs.ts";
import { type Person, type ScorableNight, scoreNight } from "./night.ts";

/** The parts of a result that heads read. */
export type Scorable = Pick<Result, "model" | "warnings" | "conditions" | "nightEmbedding" | "heads">;

/** A result's figures by their headings in features.csv. Only a whole result has them. */
export function measuresOf(result: Scorable | Result): Record<string, CovariateValue> {
  return "sleep" in result ? summaryRow(result) : {};
}

/** A measure of ours never stands in for a column of the user's, which may have been scored by other rules. */
function measuresFor(file: HeadsFile, result: Scorable): Person["covariates"] {
  const names = covariatesOf(file).flatMap(({ name, source }) => (source === "measure" ? name : []));
  const measures = names.length > 0 ? measuresOf(result) : {};
  return Object.fromEntries(names.map((name) => [name, measures[name] ?? null]));
}

/**
 * A copy of the result, with what each head says of it in `heads`. Heads of another model are refused. A result with no
 * night embedding gets the warning `no-heads` instead. `person` stands in for the result's own age and sex, and
 * gives the covariates that are not among its measures.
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
  const night: ScorableNight = {
    told: model.demographics,
    person: { ...person, covariates: { ...measuresFor(file, result), ...person.covariates } },
    embedding: nightEmbedding,
    logHazardOf: (condition) => result.conditions?.find(({ index }) => index === condition)?.logHazard,
  };
  return { ...result, warnings, heads: file.heads.map((head) => scoreNight(head, night)) };
}
