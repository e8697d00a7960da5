import { InputError } from "@sleepgate/edf-core";
import {
  type AnalysisOptions,
  DEMOGRAPHIC_INPUTS,
  type Demographics,
  type Head,
  type HeadFit,
  type HeadScore,
  type Result,
} from "@sleepgate/schemas";
import { centredScore, demographicInputs, probabilityOf, risksOf } from "./score.ts";

/** A night of the cohort lies about 1 standard deviation from its mean, input by input. */
const UNUSUAL_DEVIATIONS = 4;
/** A header gives whole years, where a table may give the fraction too. */
const SAME_AGE_YEARS = 1;

export type Person = Pick<AnalysisOptions, "age" | "sex">;

interface Night {
  /** What the model was given. */
  told: Demographics;
  /** What stands in for that. */
  person: Person;
  embedding: number[];
  conditions: Result["conditions"];
}

/**
 * Why the night's log-hazard does not compare with the cohort's, if it does not. The model's score holds the age and
 * sex that it was told, and a recalibration adds only what the cohort's scores lacked.
 */
function mismatchOf({ method, scoreKnew }: Head, { told, person }: Night): string | null {
  if (method !== "recalibration") return null;
  const surplus = (["age", "sex"] as const).filter((fact) => told[fact] !== null && !scoreKnew.includes(fact));
  if (surplus.length > 0) return `The model was given this night's ${surplus.join(" and ")}, but not the cohort's`;
  const differs = {
    age: person.age !== undefined && (told.age === null || Math.abs(person.age - told.age) > SAME_AGE_YEARS),
    sex: person.sex !== undefined && person.sex !== told.sex,
  };
  const wrong = scoreKnew.filter((fact) => differs[fact]);
  return wrong.length > 0 ? `The model scored this night without the ${wrong.join(" and ")} given now` : null;
}

function modelInputs(head: Head, fit: HeadFit, { embedding, conditions }: Night): number[] {
  const own = conditions?.find(({ index }) => index === head.condition?.index);
  const inputs = fit.method === "embedding" ? embedding : own && [own.logHazard];
  if (inputs?.length === fit.coefficients.length - DEMOGRAPHIC_INPUTS) return inputs;
  throw new InputError(
    "bad-heads",
    `The head "${head.name}" does not fit this result's outputs, so one of the two is damaged. Make them again.`,
  );
}

function doubts({ means, deviations }: HeadFit, inputs: number[]): string[] {
  const distances = inputs.map((input, i) => (deviations[i] > 0 ? (input - means[i]) / deviations[i] : 0));
  const [ageDistance, sexDistance, ...others] = distances;
  const notes: string[] = [];
  if (Number.isNaN(ageDistance)) notes.push("The age is unknown, so a middling one stands in. Give it if you can.");
  if (Number.isNaN(sexDistance)) notes.push("The sex is unknown, so a mix of both stands in. Give it if you can.");
  if (Math.abs(ageDistance) > UNUSUAL_DEVIATIONS) notes.push("The age is far from the cohort's, so this may not hold.");
  if (Math.hypot(...others) / Math.sqrt(others.length) > UNUSUAL_DEVIATIONS) {
    notes.push("The night is unlike the cohort's nights, so this may not hold.");
  }
  return notes;
}

/** What one head says of one night. */
export function scoreNight(head: Head, night: Night): HeadScore {
  const { name, kind, onlySex, positive, validation } = head;
  const unscored = (why: string): HeadScore => ({ name, kind, score: null, risks: [], validation, notes: [why] });
  const sex = night.person.sex ?? night.told.sex;
  if (onlySex && sex && sex !== onlySex) return unscored(`It applies only to the ${onlySex} sex.`);
  const mismatch = mismatchOf(head, night);
  const fit = mismatch ? head.fallback : head;
  if (!fit) return unscored(`${mismatch}, so its score cannot be used. Analyse both with --demographics.`);

  const inputs = [...demographicInputs(night.person.age ?? night.told.age, sex), ...modelInputs(head, fit, night)];
  const score = fit.intercept + centredScore(fit, (index) => inputs[index]);
  const notes = doubts(fit, inputs);
  if (mismatch) notes.unshift(`${mismatch}, so the embedding was used in place of its score.`);
  if (onlySex && !sex) notes.push(`It applies only to the ${onlySex} sex.`);
  return {
    name,
    kind,
    score,
    risks: risksOf(fit, score),
    ...(kind === "binary" && { probability: probabilityOf(score), positive: positive ?? undefined }),
    validation: fit.validation,
    notes,
  };
}
