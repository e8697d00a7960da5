import type { Cohort } from "./cohort.ts";
import { compare } from "./figures/comparison.ts";
import { curvesOf } from "./figures/curves.ts";
import { adjustedRatioOf } from "./figures/effects.ts";
import { findingOf } from "./figures/finding.ts";
import { supportedHorizons } from "./figures/horizons.ts";
import { siteFindings } from "./figures/sites.ts";
import type { Curves } from "./findings.ts";
import { designOf } from "./learning/design.ts";
import { baselineOf, crossValidatePlain, splitRows } from "./learning/folds.ts";
import type { Settings } from "./options.ts";
import type { Sample } from "./sample.ts";
import { type Examined, type Examiner, type PicturedStudy, studyCohort } from "./study.ts";

function whyUnscored({ logHazards, target }: Sample, { model }: Cohort): string | null {
  const remedy = "Learn a head for it with: sleepgate heads fit";
  if (target.kind === "continuous")
    return `The model's scores rank the risk of an event, and predict no value. ${remedy}`;
  if (logHazards) return null;
  return model.weights === "untrained"
    ? `The untrained model has no output of this name. ${remedy}`
    : `It is not one of the model's conditions. ${remedy}`;
}

function evaluateSample(sample: Sample, cohort: Cohort, settings: Settings): Examined {
  const reason = whyUnscored(sample, cohort);
  const splits = splitRows(sample, settings.seed);
  const baseline = baselineOf(sample, splits);
  const scores = sample.logHazards;
  if (reason || !scores) {
    const finding = findingOf(sample, { own: null, baseline }, settings);
    return { finding: { ...finding, reason: finding.reason ?? reason } };
  }

  const own = { scores, sleepScores: scores, probabilities: new Map() };
  const finding = findingOf(sample, { own, baseline }, settings);
  if (finding.reason) return { finding };
  const design = designOf(sample, [scores]);
  // The model's score holds an age and a sex, but none of the covariates. Alone it may lose to them, and still add.
  if (cohort.covariates.length > 0) {
    finding.combined = compare(sample, crossValidatePlain(sample, splits, design).scores, baseline, settings);
  }
  /** A log-hazard is no probability, so for the calibration plot it is first turned into one, out of fold. */
  function draw(): Curves {
    const horizons = supportedHorizons(sample, settings.horizons);
    const { probabilities } = crossValidatePlain(sample, splits, { ...design, known: [] }, horizons);
    return curvesOf(sample, finding, { ...own, probabilities }, baseline);
  }
  return {
    finding: {
      ...finding,
      ...adjustedRatioOf(sample, scores, "fixed"),
      ...siteFindings(sample, cohort.sites?.names, settings, () => scores),
    },
    predicted: { sample, rivals: { own, baseline } },
    draw,
  };
}

/** Tests the model's own scores against the cohort's outcomes, beside what is known without them. */
export function evaluateCohort(
  cohort: Cohort,
  settings: Settings,
  onPredictions?: Examiner["onPredictions"],
): Promise<PicturedStudy> {
  const examine = (sample: Sample): Examined => evaluateSample(sample, cohort, settings);
  return studyCohort(cohort, settings, { step: "Evaluating", examine, onPredictions });
}
