import { seededRandom } from "@sleepgate/edf-core";
import { pick, type Split, splitByPerson, standardDeviation } from "@sleepgate/stats";
import { type Formula, probabilityOf, risksOf } from "../apply/score.ts";
import type { Sample } from "../sample.ts";
import { centredScores, fitFormula, LIGHT_PENALTY } from "./formula.ts";

const FOLDS = 5;

/** What was predicted of each night, by a fit that had not seen its person. */
export interface Predictions {
  /** What orders the nights, or for a continuous outcome the predicted value. */
  scores: Float64Array;
  /** By the horizon's years, or under null for a binary outcome. */
  probabilities: Map<number | null, Float64Array>;
}

/** A formula, and the columns that it reads. */
export interface Learnt {
  formula: Formula;
  inputs: Float64Array[];
}

/** Splits some of a sample's rows, by default all, and keeps each person's nights together. */
export function splitRows({ people, target }: Sample, seed: number, rows = [...people.keys()]): Split[] {
  const events = target.kind === "continuous" ? null : pick(target.events, rows);
  return splitByPerson(pick(people, rows), events, FOLDS, seededRandom(seed)).map(({ train, test }) => ({
    train: train.map((at) => rows[at]),
    test: test.map((at) => rows[at]),
  }));
}

/** Predicts each fold from what `learn` makes of the other folds' rows. */
export function crossValidate(sample: Sample, splits: Split[], learn: (rows: number[]) => Learnt): Predictions {
  const { kind } = sample.target;
  const scores = new Float64Array(sample.nights.length);
  const probabilities: Predictions["probabilities"] = new Map();
  const record = (years: number | null, row: number, probability: number): void => {
    const column = probabilities.get(years) ?? new Float64Array(scores.length);
    probabilities.set(years, column);
    column[row] = probability;
  };
  for (const { train, test } of splits) {
    const { formula, inputs } = learn(train);
    const centred = centredScores(formula, inputs, test);
    // A fold that happens to show an effect leaves the opposite one to learn from. Unless every fold's scores are
    // brought to one centre and spread before they are ranked together, that puts pure noise below 0.5.
    const spread = standardDeviation(centredScores(formula, inputs, train)) || 1;
    for (const [at, row] of test.entries()) {
      const score = formula.intercept + centred[at];
      scores[row] = kind === "continuous" ? score : centred[at] / spread;
      if (kind === "binary") record(null, row, probabilityOf(score));
      for (const { years, probability } of risksOf(formula, score)) record(years, row, probability);
    }
  }
  return { scores, probabilities };
}

/** Cross-validates a regression on so few inputs that it needs no tuning. */
export function crossValidatePlain(
  sample: Sample,
  splits: Split[],
  inputs: Float64Array[],
  horizons: number[],
): Predictions {
  return crossValidate(sample, splits, (rows) => ({
    inputs,
    formula: fitFormula({ inputs, target: sample.target, rows }, LIGHT_PENALTY, horizons),
  }));
}

/** The out-of-fold scores of age and sex alone, or null when neither tells any two nights apart. */
export function baselineScores(sample: Sample, splits: Split[]): Float64Array | null {
  const varies = (column: Float64Array): boolean => {
    const first = column.find((value) => !Number.isNaN(value));
    return column.some((value) => value !== first && !Number.isNaN(value));
  };
  return sample.demographics.some(varies) ? crossValidatePlain(sample, splits, sample.demographics, []).scores : null;
}
