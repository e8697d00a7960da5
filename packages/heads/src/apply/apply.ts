import { InputError } from "@sleepgate/edf-core";
import {
  type AnalysisOptions,
  DEMOGRAPHIC_INPUTS,
  type Demographics,
  type Head,
  type HeadScore,
  type HeadsFile,
  type Result,
} from "@sleepgate/schemas";
import { checkHeads } from "./file.ts";
import { centredScore, demographicInputs, probabilityOf, risksOf } from "./score.ts";

/** A night of the cohort lies about 1 standard deviation from its mean, input by input. */
const UNUSUAL_DEVIATIONS = 4;

type Person = Pick<AnalysisOptions, "age" | "sex">;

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
  return { ...result, warnings, heads: file.heads.map((head) => scoreNight(head, result, model.demographics, person)) };
}

function scoreNight(head: Head, night: Scorable, told: Demographics, person: Person): HeadScore {
  const { name, kind, validation } = head;
  const unscored = (why: string): HeadScore => ({ name, kind, score: null, risks: [], validation, notes: [why] });
  const sex = person.sex ?? told.sex;
  if (head.onlySex && sex && sex !== head.onlySex) return unscored(`It applies only to the ${head.onlySex} sex.`);
  // The cohort's log-hazards held nothing of this, so the head adds it itself, and would now count it twice.
  const surplus = (["age", "sex"] as const).filter((fact) => told[fact] !== null && !head.scoreKnew.includes(fact));
  if (head.method === "recalibration" && surplus.length > 0) {
    return unscored(
      `The model was given this night's ${surplus.join(" and ")}, but not the cohort's, so their scores differ in kind. Analyse the cohort with --demographics, and fit again.`,
    );
  }

  const inputs = [...demographicInputs(person.age ?? told.age, sex), ...modelInputs(head, night)];
  const score = head.intercept + centredScore(head, (index) => inputs[index]);
  return {
    name,
    kind,
    score,
    risks: risksOf(head, score),
    ...(kind === "binary" && { probability: probabilityOf(score), positive: head.positive ?? undefined }),
    validation,
    notes: doubts(head, inputs),
  };
}

function modelInputs(head: Head, { nightEmbedding, conditions }: Scorable): number[] {
  const own = conditions?.find(({ index }) => index === head.condition?.index);
  const inputs = head.method === "embedding" ? nightEmbedding : own && [own.logHazard];
  if (inputs?.length === head.coefficients.length - DEMOGRAPHIC_INPUTS) return inputs;
  throw new InputError(
    "bad-heads",
    `The head "${head.name}" does not fit this result's outputs, so one of the two is damaged. Make them again.`,
  );
}

function doubts({ means, deviations }: Head, inputs: number[]): string[] {
  const distances = inputs.map((input, i) => (deviations[i] > 0 ? (input - means[i]) / deviations[i] : 0));
  const [ageDistance, sexDistance, ...others] = distances;
  const notes: string[] = [];
  if (Number.isNaN(ageDistance)) notes.push("The age is unknown, so the cohort's mean was used. Give it if you can.");
  if (Number.isNaN(sexDistance)) notes.push("The sex is unknown, so the cohort's mix was used. Give it if you can.");
  if (Math.abs(ageDistance) > UNUSUAL_DEVIATIONS) notes.push("The age is far from the cohort's, so this may not hold.");
  if (Math.hypot(...others) / Math.sqrt(others.length) > UNUSUAL_DEVIATIONS) {
    notes.push("The night is unlike the cohort's nights, so this may not hold.");
  }
  return notes;
}
