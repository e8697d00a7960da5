import { checkColumn, checkLabels } from "./arguments.ts";
import { type Numbers, ranksOf, tabulate } from "./summaries.ts";
import { type FollowUp, riskSetsOf } from "./survival/follow-up.ts";

/** How much each row counts as a case, and as a control. */
export interface Classes {
  cases: Numbers;
  controls: Numbers;
}

/** A receiver operating characteristic. Its area is NaN unless there are both cases and controls. */
export interface Roc {
  area: number;
  /** From (0, 0) to (1, 1), as the threshold falls. */
  falsePositiveRates: Float64Array;
  truePositiveRates: Float64Array;
}

/** The cases and controls of labels of 1 and 0, for `roc`. */
export function binaryClasses(labels: Numbers): Classes {
  checkLabels("labels", labels);
  return { cases: labels, controls: tabulate(labels.length, (row) => 1 - labels[row]) };
}

/**
 * The cases had the event by the horizon, and the controls were followed that long without it. Rows censored earlier
 * are neither, so each case stands for those like it that censoring hid: it is weighted by the inverse of the chance
 * of being followed until its event (Uno and others, 2007).
 *
 * @example
 * const aurocAtSixYears = roc(classesAtHorizon(followUp, 6), scores).area;
 */
export function classesAtHorizon(followUp: FollowUp, horizon: number): Classes {
  const { times, events } = followUp;
  const { order, ties } = riskSetsOf(followUp);
  const cases = new Float64Array(times.length);
  let survival = 1;
  for (const { start, end } of ties.toReversed()) {
    if (times[order[start]] > horizon) break;
    // The share still at risk is the chance of surviving so far times that of being followed so far.
    const chanceFollowed = end / times.length / survival;
    for (let at = start; at < end; at++) cases[order[at]] = 1 / chanceFollowed;
    survival *= start / end;
  }
  const isControl = (row: number): boolean => times[row] > horizon || (times[row] === horizon && !events[row]);
  return { cases, controls: tabulate(times.length, (row) => Number(isControl(row))) };
}

/**
 * How well higher scores pick the cases from the controls. Equal scores count half.
 *
 * @example
 * roc(binaryClasses([0, 0, 1, 1]), [0.1, 0.4, 0.35, 0.8]).area; // 0.75
 */
export function roc({ cases, controls }: Classes, scores: Numbers): Roc {
  checkColumn("scores", scores, cases.length);
  const ranks = ranksOf(scores);
  const ratesOf = (weights: Numbers): Float64Array => {
    const totals = new Float64Array(scores.length + 1);
    for (let row = 0; row < scores.length; row++) totals[scores.length - ranks[row]] += weights[row];
    for (let at = 1; at < totals.length; at++) totals[at] += totals[at - 1];
    return totals.map((total) => total / totals[scores.length]);
  };
  const falsePositiveRates = ratesOf(controls);
  const truePositiveRates = ratesOf(cases);
  let area = 0;
  for (let at = 1; at <= scores.length; at++) {
    const width = falsePositiveRates[at] - falsePositiveRates[at - 1];
    area += (width * (truePositiveRates[at] + truePositiveRates[at - 1])) / 2;
  }
  return { area, falsePositiveRates, truePositiveRates };
}
