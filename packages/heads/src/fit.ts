import type { Head, HeadFit, HeadsFile, Validation, Warning } from "@sleepgate/schemas";
import type { Cohort } from "./cohort.ts";
import { onlySexOf } from "./conditions.ts";
import { curvesOf } from "./figures/curves.ts";
import { findingOf } from "./figures/finding.ts";
import { supportedHorizons } from "./figures/horizons.ts";
import { type Curves, type Finding, figuresOf, METRICS, type Study } from "./findings.ts";
import { baselineScores, splitRows } from "./learning/folds.ts";
import { NoFit } from "./learning/formula.ts";
import { learnerOf } from "./learning/learn.ts";
import type { Settings } from "./options.ts";
import type { Sample } from "./sample.ts";
import { examineEach, picturedNames, studyOf } from "./study.ts";

function validationOf(finding: Finding): Validation | null {
  const { kind, interval, nights, people, events } = finding;
  const { own, baseline } = figuresOf(finding);
  return own === null
    ? null
    : { metric: METRICS[kind].own, outOfFold: own, interval, baseline, nights, people, events };
}

function fitSample(
  sample: Sample,
  settings: Settings,
  onStep: (share: number) => void,
): { finding: Finding; fitted?: { head: Head; curves: Curves } } {
  const { name, target, condition, positive, nights } = sample;
  const { seed } = settings;
  const splits = splitRows(sample, seed);
  const baseline = baselineScores(sample, splits);
  const learn = learnerOf(sample, { splits, horizons: supportedHorizons(sample, settings.horizons), seed, onStep });
  const { fit, predictions } = learn();
  const finding = findingOf(sample, { own: predictions, baseline }, settings);
  const validation = validationOf(finding);
  if (!validation) return { finding };

  function fitFallback(): HeadFit | undefined {
    try {
      const other = learn("embedding");
      const otherValidation = validationOf(findingOf(sample, { own: other.predictions, baseline }, settings));
      return otherValidation ? { ...other.fit, validation: otherValidation } : undefined;
    } catch (error) {
      if (error instanceof NoFit) return undefined;
      throw error;
    }
  }
  const scoreKnew = (["age", "sex"] as const).filter((fact) => nights.some((night) => night[fact] !== null));
  const identity = { name, kind: target.kind, condition, onlySex: onlySexOf(condition), positive, scoreKnew };
  const head: Head = { ...identity, ...fit, validation };
  if (fit.method === "recalibration") head.fallback = fitFallback();
  return {
    finding: { ...finding, method: fit.method, penalty: fit.penalty },
    fitted: { head, curves: curvesOf(sample, finding, predictions, baseline) },
  };
}

function horizonWarnings(heads: Head[], findings: Finding[]): Warning[] {
  const fitted = new Set(heads.map(({ name }) => name));
  return findings
    .filter(({ name }) => fitted.has(name))
    .flatMap(({ name, horizons }) =>
      horizons
        .filter(({ predictedRisk }) => predictedRisk === null)
        .map(({ years, reason }) => ({
          code: "no-horizon",
          message: `${name} gets no probability at the ${years}-year horizon. ${reason}`,
        })),
    );
}

/** Learns a head for each outcome that has enough events. `heads` is null if none has. */
export async function fitCohort(
  cohort: Cohort,
  settings: Settings,
): Promise<{ study: Study; curves: Curves[]; heads: HeadsFile | null }> {
  const heads: Head[] = [];
  const curves: Curves[] = [];
  const findings = await examineEach(cohort, settings, "Fitting", (sample, onStep) => {
    const { finding, fitted } = fitSample(sample, settings, onStep);
    if (fitted) {
      heads.push(fitted.head);
      curves.push(fitted.curves);
    }
    return finding;
  });
  const pictured = picturedNames(findings);
  const { id: modelId, weights } = cohort.model;
  return {
    study: studyOf(cohort, settings, findings, horizonWarnings(heads, findings)),
    curves: curves.filter(({ name }) => pictured.has(name)),
    heads: heads.length > 0 ? { format: "sleepgate-heads", version: 1, modelId, weights, heads } : null,
  };
}
