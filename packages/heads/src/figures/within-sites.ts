// With sites, a night is compared only with its own site's, so that a score gains nothing from knowing the site.
import { type Classes, mean, type Numbers, pick, ranksOf, roc, rowsByValue } from "@sleepgate/stats";

function mapWithin(sites: Numbers | null, values: Numbers, change: (atSite: Float64Array) => Numbers): Float64Array {
  const changed = Float64Array.from(values);
  for (const rows of sites ? rowsByValue(sites) : []) {
    const atSite = change(pick(values, rows));
    for (const [at, row] of rows.entries()) changed[row] = atSite[at];
  }
  return changed;
}

/** Each value less its site's mean. */
export function centredWithin(sites: Numbers | null, values: Numbers): Float64Array {
  return mapWithin(sites, values, (atSite) => {
    const centre = mean(atSite);
    return atSite.map((value) => value - centre);
  });
}

/** Each value's place among its site's, from 0 to 1. */
export function rankedWithin(sites: Numbers | null, values: Numbers): Float64Array {
  return mapWithin(sites, values, (atSite) =>
    Float64Array.from(ranksOf(atSite), (rank) => (rank + 0.5) / atSite.length),
  );
}

/** The AUROC over the pairs of a case and a control from one site. Null if there are none. */
export function aurocWithin(sites: Numbers | null, classes: Classes, scores: Numbers): number | null {
  if (!sites) return roc(classes, scores).area;
  let ordered = 0;
  let pairs = 0;
  for (const rows of rowsByValue(sites)) {
    const cases = pick(classes.cases, rows);
    const controls = pick(classes.controls, rows);
    const pairsAtSite = mean(cases) * mean(controls) * rows.length ** 2;
    if (pairsAtSite === 0) continue;
    ordered += pairsAtSite * roc({ cases, controls }, pick(scores, rows)).area;
    pairs += pairsAtSite;
  }
  return pairs > 0 ? ordered / pairs : null;
}
