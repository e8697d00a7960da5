import { type Random, seededRandom } from "@sleepgate/edf-core";
import { type Condition, MODALITIES, type Modality, type Result, type Sex } from "@sleepgate/schemas";
import { probabilityOf } from "./apply/score.ts";

/** A made-up night, with its row of the outcomes table. */
export interface SyntheticNight {
  id: string;
  result: Result;
  row: Record<string, string | number>;
  /** What the simulation knows, and a good head recovers. */
  truth: { fallRiskBy(years: number): number };
}

export interface SyntheticOptions {
  people: number;
  seed: number;
  /** The share of people who come back for a second, nearly equal, night. */
  repeatShare?: number;
  /** The length of the embedding. By default that of the released model. */
  width?: number;
}

/** An embedding is a mix of this many traits of the person, and noise. The first four drive the outcomes. */
const TRAITS = 12;
const FOLLOW_UP_YEARS = { shortest: 2, longest: 10 };
const NIGHT_SECONDS = 8 * 3600;
/** A few people have fallen before their night. */
const PREVALENT_SHARE = 0.02;

/** The trait that each modality shows: recall, drowsiness, frailty and unsteadiness. */
const TRAIT_OF_MODALITY: Record<Modality, number> = { BAS: 3, RESP: 2, EKG: 0, EMG: 1 };
const MODALITY_WIDTH = 8;

type Embeddings = Pick<Result, "nightEmbedding" | "modalityEmbeddings">;

const rounded = (value: number, digits: number): number => Number(value.toFixed(digits));

function resultOf(age: number, sex: Sex, embeddings: Embeddings, logHazards: Record<string, number>): Result {
  const span = { onset: 0, duration: NIGHT_SECONDS };
  const conditions = Object.entries(logHazards).map(
    ([name, value], index): Condition => ({
      index,
      phecode: null,
      name,
      category: null,
      applies: true,
      logHazard: rounded(value, 6),
    }),
  );
  const features = [age / 100, Number(sex === "male")];
  return {
    schemaVersion: 1,
    model: {
      id: "synthetic",
      weights: "untrained",
      provider: "cpu",
      demographics: { age, ageSource: "options", sex, sexSource: "options", features },
      cohortSize: null,
    },
    warnings: [{ code: "synthetic", message: "This result is made up. No recording and no model lie behind it." }],
    recording: {
      format: "EDF",
      durationSeconds: NIGHT_SECONDS,
      sha256: "",
      startTime: null,
      segments: [span],
      analysed: span,
    },
    channels: [],
    staging: null,
    conditions,
    ...embeddings,
    sleep: null,
    agreement: null,
    breathing: null,
    scoredEvents: null,
    oximetry: null,
    heart: null,
    spectra: null,
    timings: {},
  };
}

function modalityEmbeddingsOf(traits: number[], random: Random): Embeddings["modalityEmbeddings"] {
  const embeddingOf = (trait: number): number[] =>
    Array.from({ length: MODALITY_WIDTH }, () => rounded(traits[trait] / 2 + random.noise(), 3));
  return Object.fromEntries(MODALITIES.map((modality) => [modality, embeddingOf(TRAIT_OF_MODALITY[modality])]));
}

/** The two columns of an outcome whose hazard, per year, is constant. */
function followed(name: string, hazard: number, untilYears: number, random: Random): SyntheticNight["row"] {
  const years = -Math.log(1 - random.uniform()) / hazard;
  const time = Math.max(0.01, rounded(Math.min(years, untilYears), 2));
  return { [`${name}_time`]: time, [`${name}_event`]: Number(years <= untilYears) };
}

/**
 * A cohort with planted answers. The model's score predicts `death`, and `stroke` is too rare to judge. It has no score
 * for `fall`, `sleepy` and `memory`, but the embedding predicts them. Nothing predicts `lottery`. Of the modalities,
 * the heart predicts `death`, the muscles `fall`, the breathing `sleepy` and the brain `memory`.
 */
export function* simulateCohort({
  people,
  seed,
  repeatShare = 0.1,
  width = 128,
}: SyntheticOptions): Generator<SyntheticNight> {
  // The mix stands for the model, so every seed shares it, and heads carry over from one cohort to the next.
  const mixing = seededRandom(0);
  const loadings = Array.from({ length: width }, () => Array.from({ length: TRAITS }, () => mixing.noise() / 4));
  const random = seededRandom(seed);
  const modalityNoise = seededRandom(-seed);
  for (let number = 1; number <= people; number++) {
    const person = `p${String(number).padStart(4, "0")}`;
    const age = Math.round(40 + 45 * random.uniform());
    const sex: Sex = random.uniform() < 0.5 ? "female" : "male";
    const ageing = 0.04 * (age - 60) + (sex === "male" ? 0.15 : -0.15);
    const traits = Array.from({ length: TRAITS }, () => random.noise());
    const [frailty, unsteadiness, drowsiness, recall] = traits;
    const typical = loadings.map((mix) =>
      mix.reduce((sum, loading, i) => sum + loading * traits[i], random.noise() / 2),
    );

    const untilYears =
      FOLLOW_UP_YEARS.shortest + (FOLLOW_UP_YEARS.longest - FOLLOW_UP_YEARS.shortest) * random.uniform();
    const fallHazard = 0.06 * Math.exp(ageing / 2 + 0.9 * unsteadiness);
    const outcomes = {
      ...followed("death", 0.035 * Math.exp(ageing + 0.8 * frailty), untilYears, random),
      ...followed("stroke", 0.001, untilYears, random),
      ...followed("fall", fallHazard, untilYears, random),
      ...(random.uniform() < PREVALENT_SHARE && { fall_time: 0, fall_event: 1 }),
      ...followed("lottery", 0.08, untilYears, random),
      sleepy: random.uniform() < probabilityOf(1.3 * drowsiness - 1) ? "yes" : "no",
      memory: rounded(26 - 2 * ageing + 2 * recall + 2 * random.noise(), 1),
    };
    const truth = { fallRiskBy: (years: number) => -Math.expm1(-fallHazard * years) };
    const modalityEmbeddings = modalityEmbeddingsOf(traits, modalityNoise);
    const nightCount = random.uniform() < repeatShare ? 2 : 1;
    for (let night = 1; night <= nightCount; night++) {
      const id = `${person}-night${night}`;
      const embedding = typical.map((value) => rounded(value + random.noise() / 50, 6));
      const logHazards = { death: 3 + ageing + 0.8 * frailty + random.noise() / 4, Stroke: 2 + ageing };
      yield {
        id,
        result: resultOf(age, sex, { nightEmbedding: embedding, modalityEmbeddings }, logHazards),
        row: { id, person, age, sex, ...outcomes },
        truth,
      };
    }
  }
}
