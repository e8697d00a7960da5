import { checkColumn, type Numbers } from "../arguments.ts";
import { errorFromInfluence } from "../groups.ts";
import { tabulate } from "../summaries.ts";
import { type StepCurve, valueAt } from "./curves.ts";
import { anyEnding, type FollowUp, riskSetsOf } from "./follow-up.ts";

/** A time at which somebody had the event or the competing one. */
interface Step {
  time: number;
  atRisk: number;
  /** The rows that had either. */
  ended: Int32Array;
  events: number;
  /** The share that was free of both just before. */
  freeBefore: number;
  /** The cumulative incidence just after. */
  risk: number;
}

function stepsOf(followUp: FollowUp): Step[] {
  const { order, ties } = riskSetsOf(anyEnding(followUp));
  let free = 1;
  let risk = 0;
  return ties.toReversed().map(({ start, end }) => {
    const ended = order.subarray(start, end);
    const events = ended.reduce((count, row) => count + followUp.events[row], 0);
    const freeBefore = free;
    risk += (free * events) / end;
    free *= start / end;
    return { time: followUp.times[ended[0]], atRisk: end, ended, events, freeBefore, risk };
  });
}

/**
 * Aalen and Johansen's estimate of the share that has had the event, where a competing one can come first and rule it
 * out. With no `competing`, it is 1 less Kaplan and Meier's.
 *
 * @example
 * const curve = aalenJohansen({ times: [1, 2, 3, 4], events: [0, 1, 0, 0], competing: [1, 0, 0, 0] });
 * valueAt(curve, 3); // 0.25, where Kaplan-Meier would make it a third
 */
export function aalenJohansen(followUp: FollowUp): StepCurve {
  const steps = stepsOf(followUp).filter(({ events }) => events > 0);
  return { initial: 0, times: steps.map(({ time }) => time), values: steps.map(({ risk }) => risk) };
}

/** `aalenJohansen` at one time, with its standard error by the infinitesimal jackknife, as in R's `survfit`. */
export function riskBy(followUp: FollowUp, horizon: number, people?: Numbers): { risk: number; standardError: number } {
  const { times, events } = followUp;
  if (people) checkColumn("people", people, times.length);
  const steps = stepsOf(followUp).filter(({ time }) => time <= horizon);
  const risk = steps.at(-1)?.risk ?? 0;
  // An event adds to the risk at once. Any ending takes away from the risk that is still to come.
  const byEnding = new Float64Array(times.length);
  const byExposure: StepCurve = { initial: 0, times: [], values: [] };
  let expected = 0;
  for (const step of steps) {
    const added = step.freeBefore / step.atRisk;
    const taken = (risk - step.risk) / (step.atRisk - step.ended.length || 1);
    for (const row of step.ended) byEnding[row] = added * events[row] - taken;
    expected += (added * step.events - taken * step.ended.length) / step.atRisk;
    byExposure.times.push(step.time);
    byExposure.values.push(expected);
  }
  const influence = tabulate(times.length, (row) => byEnding[row] - valueAt(byExposure, times[row]));
  return { risk, standardError: errorFromInfluence(influence, people) };
}
