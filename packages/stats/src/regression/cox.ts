import { tabulate } from "../summaries.ts";
import { type FollowUp, type RiskSets, riskSetsOf } from "../survival/follow-up.ts";
import { crossProducts, type Likelihood } from "./likelihood.ts";

/**
 * For each event, from the latest, the sum of `values` over those at risk of it. The order of d tied events is unknown,
 * so Efron lets each of them leave by 1/d at a time.
 */
function sumsAtRisk({ order, ties }: RiskSets, eventCount: number, values: Float64Array): Float64Array {
  const sums = new Float64Array(eventCount);
  let event = 0;
  let added = 0;
  let outliving = 0;
  for (const { start, end } of ties) {
    for (; added < start; added++) outliving += values[order[added]];
    let tied = 0;
    for (let at = start; at < end; at++) tied += values[order[at]];
    for (let left = 1; left <= end - start; left++) sums[event++] = outliving + (tied * left) / (end - start);
  }
  return sums;
}

/** The events that each row's risk should have brought it in the time that it was followed. */
function expectedEvents({ order, ties }: RiskSets, risks: Float64Array, totals: Float64Array): Float64Array {
  const expected = new Float64Array(risks.length);
  let event = totals.length;
  let hazard = 0;
  for (let tie = ties.length - 1; tie >= 0; tie--) {
    const { start, end } = ties[tie];
    let hazardOfTied = hazard;
    for (let left = end - start; left >= 1; left--) {
      event--;
      hazard += 1 / totals[event];
      hazardOfTied += left / (end - start) / totals[event];
    }
    for (let at = start; at < end; at++) expected[order[at]] = risks[order[at]] * hazardOfTied;
    for (let at = ties[tie - 1]?.end ?? 0; at < start; at++) expected[order[at]] = risks[order[at]] * hazard;
  }
  return expected;
}

/** Cox's partial likelihood with Efron's ties. The scores are log-hazards. */
export function coxLikelihood(followUp: FollowUp): Likelihood {
  const riskSets = riskSetsOf(followUp);
  const eventRows = riskSets.order.filter((row) => followUp.events[row]);
  return (scores) => {
    // Only differences of scores matter, and measuring from the highest keeps exp from overflowing.
    let highest = Number.NEGATIVE_INFINITY;
    for (const score of scores) highest = Math.max(highest, score);
    const risks = tabulate(scores.length, (row) => Math.exp(scores[row] - highest));
    const totals = sumsAtRisk(riskSets, eventRows.length, risks);
    const expected = expectedEvents(riskSets, risks, totals);
    const meansAtRisk = (column: Float64Array): Float64Array => {
      const weighted = tabulate(column.length, (row) => column[row] * risks[row]);
      return sumsAtRisk(riskSets, eventRows.length, weighted).map((sum, event) => sum / totals[event]);
    };
    return {
      logLikelihood: eventRows.reduce((sum, row, event) => sum + scores[row] - highest - Math.log(totals[event]), 0),
      residuals: tabulate(scores.length, (row) => followUp.events[row] - expected[row]),
      information: (columns) => crossProducts(columns, expected).sub(crossProducts(columns.map(meansAtRisk))),
    };
  };
}
