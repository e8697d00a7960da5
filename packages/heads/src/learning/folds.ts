import { seededRandom } from "@sleepgate/edf-core";
import { pick, rowsByValue, type Split, splitByPerson, standardDeviation } from "@sleepgate/stats";
import { type Formula, probabilityOf, risksOf } from "../apply/score.ts";
import type { Sample } from "../sample.ts";
import { type Design, designOf, inputsOf } from "./design.ts";
import { centredScores, fitFormula, LIGHT_PENALTY } from "./formula.ts";

const FOLDS = 5;

/** What was predicted of each night, by a fit that had not seen its person. */
export interface Predictions {
  /** What orders the nights, or for a continuous outcome the predicted value. */
  scores: Float64Array;
  /** The part of that which comes from the model, and not from what is known. */
  sleepScores: Float64Array;
  /** By the horizon's years, or under null for a binary outcome. */
  probabilities: Map<number | null, Float64Array>;
}

/** A formula, and the columns that it reads. */
export interface Learnt {
  formula: Formula;
  design: Design;
}

/** Splits some of a sample's rows, by default all, and keeps each person's nights together. */
export function splitRows({ people, target }: Sample, seed: number, rows = [...people.keys()]): Split[] {
  const events = target.kind === "continuous" ? null : pick(target.events, rows);
  return splitByPerson(pick(people, rows), events, FOLDS, seededRandom(seed)).map(({ train, test }) => ({
    train: train.map((at) => rows[at]),
    test: test.map((at) => rows[at]),
  }));
}

/** A split for each site. Somebody who slept at two sites is not learnt from when either is tested. */
export function splitSites({ people }: Sample, sites: Float64Array): Split[] {
  return rowsByValue(sites).map((test) => {
    const tested = new Set(pick(people, test));
    return { train: [...people.keys()].filter((row) => !tested.has(people[row])), test };
  });
}

/** Notes one night's probability, making room for the others' if it is the first. */
export function recordProbability(
  predictions: Predictions,
  years: number | null,
  row: number,
  probability: number,
): void {
  const column = predictions.probabilities.get(years) ?? new Float64Array(predictions.scores.length);
  predictions.probabilities.set(years, column);
  column[row] = probability;
}

export function emptyPredictions(nightCount: number): Predictions {
  return { scores: new Float64Array(nightCount), sleepScores: new Float64Array(nightCount), probabilities: new Map() };
}

/** Predicts each fold from what `learn` makes of the other folds' rows. */
export function crossValidate(sample: Sample, splits: Split[], learn: (rows: number[]) => Learnt): Predictions {
  const { kind } = sample.target;
  const predictions = emptyPredictions(sample.nights.length);
  for (const { train, test } of splits) {
    const { formula, design } = learn(train);
    const inputs = inputsOf(design);
    // A fold that happens to show an effect leaves the opposite one to learn from. Unless every fold's scores are
    // brought to one centre and spread before they are ranked together, that puts pure noise below 0.5.
    const spreadFrom = (first: number): number => standardDeviation(centredScores(formula, design, train, first)) || 1;
    const spread = spreadFrom(0);
    const sleepSpread = spreadFrom(design.known.length);
    const centred = centredScores(formula, design, test);
    const sleepScores = centredScores(formula, design, test, design.known.length);
    for (const [at, row] of test.entries()) {
      const score = formula.intercept + centred[at];
      predictions.scores[row] = kind === "continuous" ? score : centred[at] / spread;
      predictions.sleepScores[row] = sleepScores[at] / sleepSpread;
      if (kind === "binary") recordProbability(predictions, null, row, probabilityOf(score));
      for (const { years, probability } of risksOf(formula, score, (index) => inputs[index][row])) {
        recordProbability(predictions, years, row, probability);
      }
    }
  }
  return predictions;
}

/** Cross-validates a regression on so few inputs that it needs no tuning. */
export function crossValidatePlain(
  sample: Sample,
  splits: Split[],
  design: Design,
  horizons: number[] = [],
): Predictions {
  return crossValidate(sample, splits, (rows) => ({
    design,
    formula: fitFormula({ design, target: sample.target, rows }, LIGHT_PENALTY, horizons),
  }));
}

/** The scores of age, sex and the covariates alone. */
export interface Baseline {
  /** Out of fold. */
  scores: Float64Array;
  /** From a fit to everyone, which flatters the baseline as the folds wrong it. */
  fittedScores: Float64Array;
}

/** Null when nothing that is known tells any two nights apart. */
export function baselineOf(sample: Sample, splits: Split[]): Baseline | null {
  const varies = (column: Float64Array): boolean => {
    const first = column.find((value) => !Number.isNaN(value));
    return column.some((value) => value !== first && !Number.isNaN(value));
  };
  if (!sample.known.some(varies)) return null;
  const design = designOf(sample, []);
  const everyone = [...sample.nights.keys()];
  return {
    scores: crossValidatePlain(sample, splits, design).scores,
    fittedScores: crossValidatePlain(sample, [{ train: everyone, test: everyone }], design).scores,
  };
}
