import type { Head } from "@sleepgate/schemas";
import { likelihoodOf, type Split, standardDeviation, type Target, targetAt } from "@sleepgate/stats";
import type { Sample } from "../sample.ts";
import { type Design, designOf, dimensionsOf } from "./design.ts";
import { centredScores, formulaPath, LIGHT_PENALTY } from "./formula.ts";

/** From one that leaves only what is known, down to next to none, two to a power of ten. */
const PENALTIES = Array.from({ length: 17 }, (_, step) => 10 ** (6 - step / 2));

/** Enough to rank the penalties. The head that is kept is fitted again in full. */
const TUNING_TOLERANCE = 1e-3;

/** Once the held-out log-likelihood has fallen this far below its best, smaller penalties only overfit more. */
const HOPELESS_LOSS = 50;

/** One way to make a head. */
export interface Candidate {
  method: Head["method"];
  design: Design;
  /** From the strongest. */
  penalties: number[];
}

/** A candidate at its best penalty. */
export interface Choice extends Omit<Candidate, "penalties"> {
  penalty: number;
  heldOutLikelihood: number;
}

/** A head on an embedding, of which each of the sample's nights has one. */
export function embeddingCandidate(sample: Sample, embeddings: ArrayLike<number>[]): Candidate {
  return { method: "embedding", design: designOf(sample, dimensionsOf(embeddings)), penalties: PENALTIES };
}

/** A head on the night embedding and, where the model has its own score for the outcome, a recalibration of that. */
export function candidatesFor(sample: Sample): Candidate[] {
  const { logHazards } = sample;
  const embeddings = sample.nights.map(({ embedding }) => embedding);
  const candidates: Candidate[] = [];
  if (logHazards) {
    candidates.push({ method: "recalibration", design: designOf(sample, [logHazards]), penalties: [LIGHT_PENALTY] });
  }
  if (embeddings[0].length > 0) candidates.push(embeddingCandidate(sample, embeddings));
  return candidates;
}

/** The log-likelihood of the split's test rows, for a fit to its training rows at each penalty in turn. */
function heldOutPath(design: Design, target: Target, { train, test }: Split): (penalty: number) => number {
  const fit = formulaPath({ design, target, rows: train }, TUNING_TOLERANCE);
  const likelihood = likelihoodOf(targetAt(target, test));
  const training = targetAt(target, train);
  // Squared errors are in the outcome's own unit, which must not decide when the search ends.
  const variance = training.kind === "continuous" ? standardDeviation(training.values) ** 2 || 1 : 1;
  return (penalty) => {
    const formula = fit(penalty);
    if (!formula) return Number.NaN;
    const scores = centredScores(formula, design, test).map((score) => formula.intercept + score);
    return likelihood(scores).logLikelihood / variance;
  };
}

function tune(candidate: Candidate, target: Target, splits: Split[], onStep: (share: number) => void): Choice | null {
  const { method, design, penalties } = candidate;
  const paths = splits.map((split) => heldOutPath(design, target, split));
  let best: Choice | null = null;
  for (const [step, penalty] of penalties.entries()) {
    if (step > 0) onStep(step / penalties.length);
    const heldOutLikelihood = paths.reduce((sum, path) => sum + path(penalty), 0);
    const peak: number = best?.heldOutLikelihood ?? Number.NEGATIVE_INFINITY;
    if (!Number.isFinite(heldOutLikelihood) || heldOutLikelihood < peak - HOPELESS_LOSS) break;
    if (heldOutLikelihood > peak) best = { method, design, penalty, heldOutLikelihood };
  }
  return best;
}

/** Each candidate at its best penalty, from the one that best predicts the splits' test rows. Of equals, the simpler. */
export function rankCandidates(
  candidates: Candidate[],
  target: Target,
  splits: Split[],
  onStep: (share: number) => void,
): Choice[] {
  return candidates
    .flatMap((candidate) => tune(candidate, target, splits, onStep) ?? [])
    .sort((a, b) => b.heldOutLikelihood - a.heldOutLikelihood);
}
