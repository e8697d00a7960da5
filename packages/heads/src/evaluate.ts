import type { Cohort } from "./cohort.ts";
import { curvesOf } from "./figures/curves.ts";
import { findingOf } from "./figures/finding.ts";
import { supportedHorizons } from "./figures/horizons.ts";
import type { Curves, Finding, Study } from "./findings.ts";
import { baselineScores, crossValidatePlain, splitRows } from "./learning/folds.ts";
import type { Settings } from "./options.ts";
import { type Sample, sampleOf } from "./sample.ts";
import { examineEach, picturedNames, studyOf } from "./study.ts";

function whyUnscored({ logHazards, target }: Sample, { model }: Cohort): string | null {
  const remedy = "Learn a head for it with: sleepgate heads fit";
  if (target.kind === "continuous")
    return `The model's scores rank the risk of an event, and predict no value. ${remedy}`;
  if (logHazards) return null;
  return model.weights === "untrained"
    ? `The untrained model has no output of this name. ${remedy}`
    : `It is not one of the model's conditions. ${remedy}`;
}

function evaluateSample(sample: Sample, cohort: Cohort, settings: Settings): Finding {
  const reason = whyUnscored(sample, cohort);
  const own = !reason && sample.logHazards ? { scores: sample.logHazards, probabilities: new Map() } : null;
  const baseline = baselineScores(sample, splitRows(sample, settings.seed));
  const finding = findingOf(sample, { own, baseline }, settings);
  return { ...finding, reason: finding.reason ?? reason };
}

/** A log-hazard is no probability, so for the calibration plot it is first turned into one, out of fold. */
function picture(sample: Sample, finding: Finding, { seed, horizons }: Settings): Curves[] {
  const scores = sample.logHazards;
  if (!scores) return [];
  const splits = splitRows(sample, seed);
  const { probabilities } = crossValidatePlain(sample, splits, [scores], supportedHorizons(sample, horizons));
  return [curvesOf(sample, finding, { scores, probabilities }, baselineScores(sample, splits))];
}

/** Tests the model's own scores against the cohort's outcomes, beside age and sex alone. */
export async function evaluateCohort(cohort: Cohort, settings: Settings): Promise<{ study: Study; curves: Curves[] }> {
  const findings = await examineEach(cohort, settings, "Evaluating", (sample) =>
    evaluateSample(sample, cohort, settings),
  );
  const pictured = picturedNames(findings);
  const curves = cohort.outcomes.flatMap((column, index) =>
    pictured.has(column.name) ? picture(sampleOf(cohort, column.read()), findings[index], settings) : [],
  );
  return { study: studyOf(cohort, settings, findings), curves };
}
