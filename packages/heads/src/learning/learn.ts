import type { HeadFit } from "@sleepgate/schemas";
import type { Split } from "@sleepgate/stats";
import type { Sample } from "../sample.ts";
import { type Choice, candidatesFor, rankCandidates } from "./choose.ts";
import { crossValidate, type Learnt, type Predictions, splitRows } from "./folds.ts";
import { fitFormula, NoFit } from "./formula.ts";

/** A fit to everyone, and what the same procedure predicted of people whom it had not seen. */
export interface Tested {
  fit: Omit<HeadFit, "validation">;
  predictions: Predictions;
}

interface Plan {
  splits: Split[];
  horizons: number[];
  seed: number;
  onStep(share: number): void;
}

/**
 * Tunes every candidate on each fold's training rows, and on all the rows. The function that it returns learns by the
 * given method, or else by the better one. That choice too is made inside each fold, so no figure gains from it.
 */
export function learnerOf(sample: Sample, plan: Plan): (only?: HeadFit["method"]) => Tested {
  const { splits, horizons, seed, onStep } = plan;
  const { target, nights } = sample;
  const candidates = candidatesFor(sample);
  const allRows = [...nights.keys()];
  const rounds = [...splits.map(({ train }) => train), allRows];
  const rankings = new Map<number[], Choice[]>();
  for (const [round, rows] of rounds.entries()) {
    const onShare = (share: number): void => onStep((round + share) / rounds.length);
    rankings.set(rows, rankCandidates(candidates, target, splitRows(sample, seed + 1, rows), onShare));
  }

  return (only) => {
    function learn(rows: number[]): Learnt & Choice {
      const choice = rankings.get(rows)?.find(({ method }) => method === (only ?? method));
      if (!choice) throw new NoFit();
      return { ...choice, formula: fitFormula({ inputs: choice.inputs, target, rows }, choice.penalty, horizons) };
    }
    const { method, penalty, formula } = learn(allRows);
    return { fit: { method, penalty, ...formula }, predictions: crossValidate(sample, splits, learn) };
  };
}
