import { pick, type Split } from "@sleepgate/stats";
import type { Finding } from "../findings.ts";
import { baselineOf, splitSites } from "../learning/folds.ts";
import { NoFit } from "../learning/formula.ts";
import type { Settings } from "../options.ts";
import { type Sample, sampleAt, shortfallOf } from "../sample.ts";
import { compare, emptyComparison } from "./comparison.ts";

type SiteFindings = Pick<Finding, "sites" | "heldOutSites">;

/** The figures with each site held out in turn. `scoresOf` predicts each split's test rows from its training rows. */
export function siteFindings(
  sample: Sample,
  names: string[] | undefined,
  settings: Settings,
  scoresOf: (splits: Split[]) => Float64Array,
): SiteFindings {
  const { sites } = sample;
  if (!sites || !names) return {};
  const splits = splitSites(sample, sites).sort((a, b) => sites[a.test[0]] - sites[b.test[0]]);
  const nameOf = ({ test }: Split): string => names[sites[test[0]]];
  const unmeasured = (reason: string): SiteFindings => ({ sites: [], heldOutSites: emptyComparison(sample, reason) });
  for (const split of splits) {
    const shortfall = shortfallOf(sampleAt(sample, split.train));
    if (shortfall)
      return unmeasured(`Without the site ${nameOf(split)}, too little is left to learn from. ${shortfall}`);
  }
  try {
    const scores = scoresOf(splits);
    const baseline = baselineOf(sample, splits);
    const eachSite = splits.map((split) => {
      const atSite = sampleAt(sample, split.test);
      const shortfall = shortfallOf(atSite);
      if (shortfall) return { site: nameOf(split), ...emptyComparison(atSite, shortfall) };
      const rival = baseline && {
        scores: pick(baseline.scores, split.test),
        fittedScores: pick(baseline.fittedScores, split.test),
      };
      return { site: nameOf(split), ...compare(atSite, pick(scores, split.test), rival, settings) };
    });
    return { sites: eachSite, heldOutSites: compare(sample, scores, baseline, settings) };
  } catch (error) {
    if (error instanceof NoFit) return unmeasured(error.message);
    throw error;
  }
}
