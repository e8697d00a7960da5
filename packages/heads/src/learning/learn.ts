import type { HeadFit } from "@sleepgate/schemas";
import { standardDeviation } from "@sleepgate/stats";
import { remotenessOf, shiftedBeyond } from "../apply/distance.ts";
import type { Sample } from "../sample.ts";
import { type Candidate, type Choice, rankCandidates } from "./choose.ts";
import { type Learnt, splitRows } from "./folds.ts";
import { centredScores, fitFormula, NoFit } from "./formula.ts";

/** A night can be far out in just the few inputs that a head leans on, which shows in its score. */
const FAR_SCORE_DEVIATIONS = 5;
const REACH_MARGIN = 1.1;

/** Learns from some rows by the given method, or else by the one that does better on them. */
export type Learner = (rows: number[], only?: HeadFit["method"]) => Learnt & Choice;

interface Tuning {
  horizons: number[];
  seed: number;
  /** Told how far the tuning of one set of rows has got, and of its end by a share of 1. */
  onTuning(share: number): void;
}

/** The penalty and the method are chosen within the rows that are learnt from, so no figure gains from the choice. */
export function learnerOf(sample: Sample, candidates: Candidate[], { horizons, seed, onTuning }: Tuning): Learner {
  const { target } = sample;
  const rankings = new Map<number[], Choice[]>();
  return (rows, only) => {
    if (!rankings.has(rows)) {
      rankings.set(rows, rankCandidates(candidates, target, splitRows(sample, seed + 1, rows), onTuning));
      onTuning(1);
    }
    const choice = rankings.get(rows)?.find(({ method }) => method === (only ?? method));
    if (!choice) throw new NoFit();
    return { ...choice, formula: fitFormula({ design: choice.design, target, rows }, choice.penalty, horizons) };
  };
}

/** As far out as a night may usually lie, or a little beyond the cohort's furthest if that is further. */
function reachOf({ formula, design }: Learnt, rows: number[]): HeadFit["reach"] {
  const modelInputsAt = (row: number): number[] => design.sleep.map((column) => column[row]);
  const nights = rows.map((row) => remotenessOf(formula, modelInputsAt(row)));
  const beyondAll = (measure: "distance" | "score", usual: number): number =>
    nights.reduce((most, night) => Math.max(most, REACH_MARGIN * night[measure]), usual);
  const spread = standardDeviation(centredScores(formula, design, rows, design.known.length));
  return {
    distance: beyondAll("distance", shiftedBeyond(nights[0].distances.length)),
    score: beyondAll("score", FAR_SCORE_DEVIATIONS * spread),
  };
}

/** What a heads file keeps of a fit to the given rows. */
export function fitOf(learnt: Learnt & Choice, rows: number[]): Omit<HeadFit, "validation"> {
  const { method, penalty, formula } = learnt;
  return { method, penalty, ...formula, reach: reachOf(learnt, rows) };
}
