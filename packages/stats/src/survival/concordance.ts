import { checkColumn } from "../arguments.ts";
import { countBelow, type Numbers } from "../summaries.ts";
import { type FollowUp, type RiskSets, riskSetsOf, strataOf } from "./follow-up.ts";

/**
 * Harrell's C: of the pairs in which one row is known to have had the event first, the share in which that row has the
 * higher score. Equal scores count half. It is NaN when no pair can be compared.
 *
 * @example
 * concordance({ times: [1, 2, 3], events: [1, 1, 0] }, [0.9, 0.1, 0.5]); // 2/3
 */
export function concordance(followUp: FollowUp, scores: Numbers): number {
  return weightedConcordance(followUp, scores)(new Int32Array(scores.length).fill(1));
}

/** Sorts once, and gives Harrell's C for any number of times that each row counts, as a bootstrap needs. */
export function weightedConcordance(followUp: FollowUp, scores: Numbers): (counts: Int32Array) => number {
  checkColumn("scores", scores, followUp.times.length);
  const counters = riskSetsByStratum(followUp).map((riskSets) => pairCounter(riskSets, followUp.events, scores));
  return (counts) => {
    const pairs = counters.map((countPairs) => countPairs(counts));
    const total = (kind: keyof Pairs): number => pairs.reduce((sum, stratum) => sum + stratum[kind], 0);
    return total("concordant") / total("comparable");
  };
}

/** Each stratum's risk sets, in the row numbers of the whole. */
function riskSetsByStratum(whole: FollowUp): RiskSets[] {
  if (!whole.strata) return [riskSetsOf(whole)];
  return strataOf(whole, whole.strata).map(({ rows, followUp }) => {
    const { order, ties } = riskSetsOf(followUp);
    return { order: order.map((at) => rows[at]), ties };
  });
}

interface Pairs {
  concordant: number;
  comparable: number;
}

function pairCounter({ order, ties }: RiskSets, events: Numbers, scores: Numbers): (counts: Int32Array) => Pairs {
  // Only how a score compares with the events' scores matters, which keeps the tree small for a rare outcome.
  const eventScores = Float64Array.from(
    order.filter((row) => events[row]),
    (row) => scores[row],
  ).sort();
  const levels = order.map((row) => {
    const below = countBelow(eventScores, scores[row]);
    return 2 * below + (eventScores[below] === scores[row] ? 2 : 1);
  });
  const countAtLevel = new Int32Array(2 * eventScores.length + 2);
  // Fenwick's tree over the levels gives the count below one in logarithmic time.
  const tree = new Int32Array(countAtLevel.length);

  return (counts) => {
    countAtLevel.fill(0);
    tree.fill(0);
    let added = 0;
    let outliving = 0;
    let concordant = 0;
    let comparable = 0;
    for (const { start, end } of ties) {
      for (; added < start; added++) {
        const count = counts[order[added]];
        if (count === 0) continue;
        outliving += count;
        countAtLevel[levels[added]] += count;
        for (let node = levels[added]; node < tree.length; node += node & -node) tree[node] += count;
      }
      for (let at = start; at < end; at++) {
        const count = counts[order[at]];
        if (count === 0) continue;
        let lower = 0;
        for (let node = levels[at] - 1; node > 0; node -= node & -node) lower += tree[node];
        concordant += count * (lower + countAtLevel[levels[at]] / 2);
        comparable += count * outliving;
      }
    }
    return { concordant, comparable };
  };
}
