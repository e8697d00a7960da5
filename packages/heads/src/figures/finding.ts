import type { Finding } from "../findings.ts";
import type { Settings } from "../options.ts";
import type { Sample } from "../sample.ts";
import { calibrationOf } from "./calibration.ts";
import { compare, emptyComparison } from "./comparison.ts";
import { followUpYearsOf } from "./counts.ts";
import { horizonFindings, type Rivals } from "./horizons.ts";

/** A finding with its counts, and with no figure for the given reason. */
export function emptyFinding(sample: Sample, reason: string | null): Finding {
  const { name, reading, condition, positive, leftOut } = sample;
  const followUpYears = followUpYearsOf(sample);
  const figures = { ...emptyComparison(sample, reason), q: null, horizons: [] };
  return { name, ...figures, ...(followUpYears && { followUpYears }), condition, positive, leftOut, reading };
}

/** The figures that every study gives of an outcome. */
export function findingOf(sample: Sample, rivals: Rivals, settings: Settings): Finding {
  const { own, baseline } = rivals;
  const comparison = compare(sample, own?.scores ?? null, baseline, settings);
  if (comparison.reason) return emptyFinding(sample, comparison.reason);
  return {
    ...emptyFinding(sample, null),
    ...comparison,
    ...calibrationOf(sample, own?.probabilities.get(null), 0),
    horizons: horizonFindings(sample, rivals, settings.horizons),
  };
}
