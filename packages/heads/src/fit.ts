import { type Head, type HeadFit, type HeadsFile, MODALITIES, type Validation, type Warning } from "@sleepgate/schemas";
import type { Split } from "@sleepgate/stats";
import type { Cohort } from "./cohort.ts";
import { onlySexOf } from "./conditions.ts";
import { compare } from "./figures/comparison.ts";
import { curvesOf } from "./figures/curves.ts";
import { adjustedRatioOf } from "./figures/effects.ts";
import { findingOf } from "./figures/finding.ts";
import { supportedHorizons } from "./figures/horizons.ts";
import { siteFindings } from "./figures/sites.ts";
import { type Comparison, type Finding, figuresOf, METRICS } from "./findings.ts";
import { candidatesFor } from "./learning/choose.ts";
import { baselineOf, crossValidate, splitRows } from "./learning/folds.ts";
import { NoFit } from "./learning/formula.ts";
import { fitOf, learnerOf } from "./learning/learn.ts";
import { compareModalities, refuseWithoutModalities } from "./modalities.ts";
import type { Settings } from "./options.ts";
import type { Sample } from "./sample.ts";
import { type Examined, type Examiner, type PicturedStudy, studyCohort } from "./study.ts";
import { covariateNames } from "./wording.ts";

function validationOf(comparison: Comparison, { reading }: Cohort): Validation | null {
  const { kind, interval, nights, people, events } = comparison;
  const { own, baseline } = figuresOf(comparison);
  if (own === null) return null;
  const covariates = covariateNames(reading);
  const figures = { metric: METRICS[kind].own, outOfFold: own, interval, baseline };
  return { ...figures, ...(covariates.length > 0 && { covariates }), nights, people, events };
}

function identityOf(sample: Sample, cohort: Cohort): Omit<Head, keyof HeadFit> {
  const { name, target, condition, positive, nights } = sample;
  const scoreKnew = (["age", "sex"] as const).filter((fact) => nights.some((night) => night[fact] !== null));
  const covariates = cohort.covariates.map(({ covariate }) => covariate);
  const identity = { name, kind: target.kind, condition, onlySex: onlySexOf(condition), positive, scoreKnew };
  return covariates.length > 0 ? { ...identity, covariates } : identity;
}

function horizonWarnings({ name, horizons }: Finding): Warning[] {
  return horizons
    .filter(({ predictedRisk }) => predictedRisk === null)
    .map(({ years, reason }) => ({
      code: "no-horizon",
      message: `${name} gets no probability at the ${years}-year horizon. ${reason}`,
    }));
}

/** Tuning takes nearly all of the time, so progress counts the sets of rows that are tuned on. */
function tuningProgress(tunings: number, onStep: (share: number) => void): (share: number) => void {
  let done = 0;
  return (share) => {
    onStep(Math.min(1, (done + share) / tunings));
    if (share === 1) done++;
  };
}

function fitSample(
  sample: Sample,
  cohort: Cohort,
  settings: Settings,
  onStep: (share: number) => void,
): Examined & { head?: Head } {
  const { seed, byModality } = settings;
  const splits = splitRows(sample, seed);
  const siteNames = cohort.sites?.names;
  const tunings = 1 + splits.length * (byModality ? 1 + MODALITIES.length : 1) + (siteNames?.length ?? 0);
  const onTuning = tuningProgress(tunings, onStep);
  const horizons = supportedHorizons(sample, settings.horizons);
  const learn = learnerOf(sample, candidatesFor(sample), { horizons, seed, onTuning });
  const baseline = baselineOf(sample, splits);
  const own = crossValidate(sample, splits, learn);
  const finding = findingOf(sample, { own, baseline }, settings);
  const validation = validationOf(finding, cohort);
  if (!validation) return { finding };

  const everyone = [...sample.nights.keys()];
  function fitFallback(): HeadFit | undefined {
    try {
      const { scores } = crossValidate(sample, splits, (rows) => learn(rows, "embedding"));
      const tested = validationOf(compare(sample, scores, baseline, settings), cohort);
      return tested ? { ...fitOf(learn(everyone, "embedding"), everyone), validation: tested } : undefined;
    } catch (error) {
      if (error instanceof NoFit) return undefined;
      throw error;
    }
  }
  const head: Head = { ...identityOf(sample, cohort), ...fitOf(learn(everyone), everyone), validation };
  if (head.method === "recalibration") head.fallback = fitFallback();

  const modelScores = head.method === "recalibration" ? sample.logHazards : null;
  const sleepScores = modelScores ?? own.sleepScores;
  const scoresAcross = (siteSplits: Split[]): Float64Array => crossValidate(sample, siteSplits, learn).scores;
  return {
    head,
    finding: {
      ...finding,
      ...adjustedRatioOf(sample, sleepScores, modelScores ? "fixed" : "learnt"),
      method: head.method,
      penalty: head.penalty,
      ...siteFindings(sample, siteNames, settings, scoresAcross),
      ...(byModality && { modalities: compareModalities(sample, settings, onTuning) }),
    },
    predicted: { sample, rivals: { own: { ...own, sleepScores }, baseline } },
    draw: () => curvesOf(sample, finding, own, baseline),
    warnings: horizonWarnings(finding),
  };
}

/** Learns a head for each outcome that has enough events. `heads` is null if none has. */
export async function fitCohort(
  cohort: Cohort,
  settings: Settings,
  onPredictions?: Examiner["onPredictions"],
): Promise<PicturedStudy & { heads: HeadsFile | null }> {
  if (settings.byModality) refuseWithoutModalities(cohort.nights);
  const heads: Head[] = [];
  function examine(sample: Sample, onStep: (share: number) => void): Examined {
    const { head, ...examined } = fitSample(sample, cohort, settings, onStep);
    if (head) heads.push(head);
    return examined;
  }
  const pictured = await studyCohort(cohort, settings, { step: "Fitting", examine, onPredictions });
  const { id: modelId, weights } = cohort.model;
  const version = heads.some(({ covariates, competing }) => covariates ?? competing) ? 2 : 1;
  return {
    ...pictured,
    heads: heads.length > 0 ? { format: "sleepgate-heads", version, modelId, weights, heads } : null,
  };
}
