import { InputError } from "@sleepgate/edf-core";
import type { AnalysisOptions, Demographics, Head, HeadFit, HeadScore } from "@sleepgate/schemas";
import { deviationsOf, isFarFromCohort } from "./distance.ts";
import { type CovariateValue, covariateInputs, demographicInputs, knownInputCount } from "./inputs.ts";
import { centredScore, probabilityOf, risksOf } from "./score.ts";

/** An age or a covariate this many standard deviations from the cohort's mean gets a note. */
const UNUSUAL_DEVIATIONS = 4;
/** Skewed measures such as the AHI reach well beyond that, but a value further out than this is likelier a mistake. */
const IMPLAUSIBLE_DEVIATIONS = 10;
/** A header gives whole years, where a table may give the fraction too. */
const SAME_AGE_YEARS = 1;

/** What is known of a night's person, beyond the result. */
export interface Person extends Pick<AnalysisOptions, "age" | "sex"> {
  /** By name, the covariates that the heads were fitted with. */
  covariates?: Record<string, CovariateValue>;
}

/** What a head reads of a night. */
export interface ScorableNight {
  /** What the model was given. */
  told: Pick<Demographics, "age" | "sex">;
  /** What stands in for that. */
  person: Person;
  embedding: ArrayLike<number>;
  logHazardOf(condition: number): number | undefined;
}

/** What a head's formula gives for a night, whether or not it can be trusted. */
export interface Prediction {
  fit: HeadFit;
  score: number;
  /** The part of the score that comes from the model. */
  sleepScore: number;
  risks: HeadScore["risks"];
  /** The night or its person is too unlike the cohort's for a probability. */
  isFar: boolean;
  notes: string[];
}

/**
 * Why the night's log-hazard does not compare with the cohort's, if it does not. The model's score holds the age and
 * sex that it was told, and a recalibration adds only what the cohort's scores lacked.
 */
function mismatchOf({ method, scoreKnew }: Head, { told, person }: ScorableNight): string | null {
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

function modelInputs(head: Head, fit: HeadFit, { embedding, logHazardOf }: ScorableNight): number[] {
  const own = head.condition ? logHazardOf(head.condition.index) : undefined;
  const inputs = fit.method === "embedding" ? Array.from(embedding) : [own ?? []].flat();
  if (inputs.length === fit.coefficients.length - knownInputCount(head.covariates)) return inputs;
  throw new InputError(
    "bad-heads",
    `The head "${head.name}" does not fit this result's outputs, so one of the two is damaged. Make them again.`,
  );
}

/** How far from the cohort's mean the age and each covariate that is a number lie, in standard deviations. */
function knownDistances(
  { covariates = [] }: Head,
  fit: HeadFit,
  inputs: number[],
): { name: string; distance: number }[] {
  const amounts = covariates.flatMap(({ name, levels }, place) => {
    const index = knownInputCount(covariates.slice(0, place));
    // A rare yes lies many deviations from the mean, and is no mistake.
    return levels || inputs[index] === 1 ? [] : { name, index };
  });
  return [{ name: "age", index: 0 }, ...amounts].map(({ name, index }) => ({
    name,
    distance: Math.abs(deviationsOf(fit, index, inputs[index])),
  }));
}

/** Why the covariates allow no prediction, if they do not. The cohort had them all, so no mean stands in. */
function covariateFault({ covariates = [] }: Head, { covariates: values = {} }: Person): string | null {
  const lacking = covariates.filter((covariate) =>
    covariateInputs(covariate, values[covariate.name]).some(Number.isNaN),
  );
  const needs = lacking.map(({ name, levels }) => (levels ? `${name} (${levels.join(", ")})` : name));
  if (needs.length === 0) return null;
  const remedy = lacking.some(({ source }) => source === "table") ? " Give that with: heads apply --covariates" : "";
  return `It needs a value for ${needs.join(" and ")}.${remedy}`;
}

/** What one head's formula gives for one night, or why it gives nothing. */
export function predictNight(head: Head, night: ScorableNight): Prediction | { reason: string } {
  const { onlySex, covariates = [], fallback } = head;
  const { told, person } = night;
  const sex = person.sex ?? told.sex;
  if (onlySex && sex && sex !== onlySex) return { reason: `It applies only to the ${onlySex} sex.` };
  const mismatch = mismatchOf(head, night);
  const fit = mismatch ? fallback : head;
  if (!fit) return { reason: `${mismatch}, so its score cannot be used. Analyse both with --demographics.` };
  const fault = covariateFault(head, person);
  if (fault) return { reason: fault };

  const known = [
    ...demographicInputs(person.age ?? told.age, sex),
    ...covariates.flatMap((covariate) => covariateInputs(covariate, person.covariates?.[covariate.name])),
  ];
  const inputs = [...known, ...modelInputs(head, fit, night)];
  const inputAt = (index: number): number => inputs[index];
  const score = fit.intercept + centredScore(fit, inputAt);
  const unusual = knownDistances(head, fit, inputs).filter(({ distance }) => distance > UNUSUAL_DEVIATIONS);
  // A recalibration reads one score, which may look ordinary when the embedding behind it does not.
  const isNightFar = [fit, fallback].some((one) => one && isFarFromCohort(one, modelInputs(head, one, night)));
  const isUnknown = (index: number): boolean => Number.isNaN(deviationsOf(fit, index, inputs[index]));
  const isImplausible = ({ distance }: { distance: number }): boolean => distance > IMPLAUSIBLE_DEVIATIONS;
  const consequence = (isFar: boolean): string =>
    isFar && head.kind !== "continuous" ? "so it gets no probability." : "so this may not hold.";
  const notes = [
    mismatch && `${mismatch}, so the embedding was used in place of its score.`,
    isUnknown(0) && "The age is unknown, so a middling one stands in. Give it if you can.",
    isUnknown(1) && "The sex is unknown, so a mix of both stands in. Give it if you can.",
    ...unusual.map((input) => `The ${input.name} is far from the cohort's, ${consequence(isImplausible(input))}`),
    isNightFar && `The night is unlike the cohort's nights, ${consequence(true)}`,
    onlySex && !sex && `It applies only to the ${onlySex} sex.`,
  ];
  return {
    fit,
    score,
    sleepScore: centredScore(fit, inputAt, known.length),
    risks: risksOf(fit, score, inputAt),
    isFar: isNightFar || unusual.some(isImplausible),
    notes: notes.filter((note) => typeof note === "string"),
  };
}

/** What one head says of one night. Far from the cohort, that is a score and no probability. */
export function scoreNight(head: Head, night: ScorableNight): HeadScore {
  const { name, kind, positive } = head;
  const prediction = predictNight(head, night);
  if ("reason" in prediction) {
    return { name, kind, score: null, risks: [], validation: head.validation, notes: [prediction.reason] };
  }
  const { fit, score, risks, isFar, notes } = prediction;
  const { validation } = fit;
  if (isFar) return { name, kind, score, risks: [], validation, notes };
  return {
    name,
    kind,
    score,
    risks,
    ...(fit.competing && { competing: true }),
    ...(kind === "binary" && { probability: probabilityOf(score), positive: positive ?? undefined }),
    validation,
    notes,
  };
}
