import { checkColumn } from "../arguments.ts";
import { countBelow, type Numbers } from "../summaries.ts";
import { type FollowUp, riskSetsOf } from "./follow-up.ts";

/** A function of time that changes only at events. */
export interface StepCurve {
  /** Its value before the first of `times`. */
  initial: number;
  times: number[];
  values: number[];
}

/** The curve's value at a time, with a step at that very time taken. */
export function valueAt({ initial, times, values }: StepCurve, time: number): number {
  const before = countBelow(times, time);
  return values[times[before] === time ? before : before - 1] ?? initial;
}

/**
 * Kaplan and Meier's estimate of the share that is still free of the event.
 *
 * @example
 * kaplanMeier({ times: [1, 2, 3, 4], events: [1, 0, 1, 0] }); // { initial: 1, times: [1, 3], values: [0.75, 0.375] }
 */
export function kaplanMeier(followUp: FollowUp): StepCurve {
  const { order, ties } = riskSetsOf(followUp);
  const curve: StepCurve = { initial: 1, times: [], values: [] };
  let survival = 1;
  for (const { start, end } of ties.toReversed()) {
    survival *= start / end;
    curve.times.push(followUp.times[order[start]]);
    curve.values.push(survival);
  }
  return curve;
}

/**
 * Breslow's estimate of the cumulative hazard at a score of 0, where the scores are a Cox model's log-hazards. Tied
 * events leave the risk set by Efron's rule, as in the fit and in R's `basehaz`: without it, yearly visits would give
 * risks that are too low. With `ties` as "breslow", they all leave together.
 *
 * @example
 * const hazard = valueAt(breslowHazard(followUp, scores), 6);
 * const riskBySixYears = 1 - Math.exp(-hazard * Math.exp(score));
 */
export function breslowHazard(followUp: FollowUp, scores: Numbers, ties: "efron" | "breslow" = "efron"): StepCurve {
  checkColumn("scores", scores, followUp.times.length);
  const riskSets = riskSetsOf(followUp);
  const riskAt = (at: number): number => Math.exp(scores[riskSets.order[at]]);
  let added = 0;
  let outliving = 0;
  const steps = riskSets.ties.map(({ start, end }) => {
    for (; added < start; added++) outliving += riskAt(added);
    let tied = 0;
    for (let at = start; at < end; at++) tied += riskAt(at);
    const count = end - start;
    let hazard = 0;
    for (let left = count; left > 0; left--) hazard += 1 / (outliving + tied * (ties === "efron" ? left / count : 1));
    return { time: followUp.times[riskSets.order[start]], hazard };
  });
  const curve: StepCurve = { initial: 0, times: [], values: [] };
  let cumulative = 0;
  for (const { time, hazard } of steps.reverse()) {
    cumulative += hazard;
    curve.times.push(time);
    curve.values.push(cumulative);
  }
  return curve;
}
