import { checkColumn, type Numbers } from "../arguments.ts";
import { classesAtHorizon } from "../roc.ts";
import { mean, tabulate } from "../summaries.ts";
import { anyEnding, type FollowUp } from "./follow-up.ts";

/**
 * The mean squared error of the risks that were predicted for a horizon. Rows that were censored before it have no
 * answer, so the others are weighted by the inverse of their chance of being followed (Graf and others, 1999).
 *
 * @example
 * brierScore({ times: [1, 9], events: [1, 0] }, 6, [0.8, 0.2]); // 0.04
 */
export function brierScore(followUp: FollowUp, horizon: number, risks: Numbers): number {
  checkColumn("risks", risks, followUp.times.length);
  const { cases: ended, controls: free } = classesAtHorizon(anyEnding(followUp), horizon);
  // The weights average 1, and all who reached the horizon had the same chance of it.
  const weightOfFree = mean(free) === 0 ? 0 : (1 - mean(ended)) / mean(free);
  const errorOf = (row: number): number =>
    ended[row] * (followUp.events[row] - risks[row]) ** 2 + weightOfFree * free[row] * risks[row] ** 2;
  return mean(tabulate(risks.length, errorOf));
}
