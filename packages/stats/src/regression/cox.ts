import { mean, pick, tabulate } from "../summaries.ts";
import { type FollowUp, type RiskSets, riskSetsOf, strataOf } from "../survival/follow-up.ts";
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

/** The events that each row's risk should have brought it in the time that it was followed, given each event's hazard. */
function expectedEvents({ order, ties }: RiskSets, risks: Float64Array, hazards: Float64Array): Float64Array {
  const expected = new Float64Array(risks.length);
  let event = hazards.length;
  let hazard = 0;
  for (let tie = ties.length - 1; tie >= 0; tie--) {
    const { start, end } = ties[tie];
    let hazardOfTied = hazard;
    for (let left = end - start; left >= 1; left--) {
      event--;
      hazard += hazards[event];
      hazardOfTied += (hazards[event] * left) / (end - start);
    }
    for (let at = start; at < end; at++) expected[order[at]] = risks[order[at]] * hazardOfTied;
    for (let at = ties[tie - 1]?.end ?? 0; at < start; at++) expected[order[at]] = risks[order[at]] * hazard;
  }
  return expected;
}

/** For each row with an event, the mean of `perEvent` over the events that are tied with it. */
function meansOverTies({ order, ties }: RiskSets, perEvent: Float64Array): Float64Array {
  const means = new Float64Array(order.length);
  let event = 0;
  for (const { start, end } of ties) {
    const tied = mean(perEvent.subarray(event, event + end - start));
    for (let at = start; at < end; at++) means[order[at]] = tied;
    event += end - start;
  }
  return means;
}

function oneStratum(followUp: FollowUp): Likelihood {
  const riskSets = riskSetsOf(followUp);
  const eventRows = riskSets.order.filter((row) => followUp.events[row]);
  return (scores) => {
    // Only differences of scores matter, and measuring from the highest keeps exp from overflowing.
    let highest = Number.NEGATIVE_INFINITY;
    for (const score of scores) highest = Math.max(highest, score);
    const risks = tabulate(scores.length, (row) => Math.exp(scores[row] - highest));
    const totals = sumsAtRisk(riskSets, eventRows.length, risks);
    const hazards = totals.map((total) => 1 / total);
    const expected = expectedEvents(riskSets, risks, hazards);
    const residuals = tabulate(scores.length, (row) => followUp.events[row] - expected[row]);
    const meansAtRisk = (column: Float64Array): Float64Array => {
      const weighted = tabulate(column.length, (row) => column[row] * risks[row]);
      return sumsAtRisk(riskSets, eventRows.length, weighted).map((sum, event) => sum / totals[event]);
    };
    return {
      logLikelihood: eventRows.reduce((sum, row, event) => sum + scores[row] - highest - Math.log(totals[event]), 0),
      residuals,
      information: (columns) => crossProducts(columns, expected).sub(crossProducts(columns.map(meansAtRisk))),
      gradientByRow(column) {
        const means = meansAtRisk(column);
        const atOwnEvent = meansOverTies(riskSets, means);
        const weighted = hazards.map((hazard, event) => hazard * means[event]);
        const whileAtRisk = expectedEvents(riskSets, risks, weighted);
        return column.map((value, row) => value * residuals[row] - atOwnEvent[row] + whileAtRisk[row]);
      },
    };
  };
}

/** Cox's partial likelihood with Efron's ties. The scores are log-hazards, and each stratum has its own baseline. */
export function coxLikelihood(whole: FollowUp): Likelihood {
  if (!whole.strata) return oneStratum(whole);
  const strata = strataOf(whole, whole.strata).map(({ rows, followUp }) => ({
    rows,
    likelihood: oneStratum(followUp),
  }));
  return (scores) => {
    const parts = strata.map(({ rows, likelihood }) => ({ rows, ...likelihood(pick(scores, rows)) }));
    function joined(valuesOf: (part: (typeof parts)[number]) => Float64Array): Float64Array {
      const values = new Float64Array(scores.length);
      for (const part of parts) for (const [at, value] of valuesOf(part).entries()) values[part.rows[at]] = value;
      return values;
    }
    return {
      logLikelihood: parts.reduce((sum, { logLikelihood }) => sum + logLikelihood, 0),
      residuals: joined(({ residuals }) => residuals),
      information: (columns) =>
        parts
          .map(({ rows, information }) => information(columns.map((column) => pick(column, rows))))
          .reduce((sum, part) => sum.add(part)),
      gradientByRow: (column) => joined(({ rows, gradientByRow }) => gradientByRow(pick(column, rows))),
    };
  };
}
