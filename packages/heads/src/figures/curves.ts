import {
  aalenJohansen,
  binaryClasses,
  type Classes,
  classesAtHorizon,
  countBelow,
  type FollowUp,
  followUpAt,
  kaplanMeier,
  roc,
  valueAt,
} from "@sleepgate/stats";
import type { Curves, Finding, Point } from "../findings.ts";
import type { Baseline, Predictions } from "../learning/folds.ts";
import type { Sample } from "../sample.ts";
import { calibrationGroups, groupsByRank } from "./calibration.ts";
import { rankedWithin } from "./within-sites.ts";

/** Curves are read off a grid of this many steps, which keeps the page small and shows nobody's exact time. */
const GRID_STEPS = 60;
/** A survival curve is drawn for as long as this many nights are still followed. */
const LEAST_AT_RISK = 5;

/** Numbers at risk are given at round times, of which a plot has room for this many. */
const MOST_COUNTS = 6;
const COUNT_STEPS_YEARS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20];

const GRID = Array.from({ length: GRID_STEPS + 1 }, (_, step) => step / GRID_STEPS);

function roundTimesUpTo(lastYears: number): number[] {
  const stepYears = COUNT_STEPS_YEARS.find((step) => lastYears / step < MOST_COUNTS) ?? lastYears;
  return Array.from({ length: 1 + Math.floor(lastYears / stepYears) }, (_, step) =>
    Number((step * stepYears).toFixed(1)),
  );
}

function survivalByQuartile(whole: FollowUp, scores: Float64Array): Pick<Curves, "survival" | "atRiskYears"> {
  const quartiles = groupsByRank(scores, 4).flatMap((rows, index) => {
    const followUp = followUpAt(whole, rows);
    const ascending = Float64Array.from(followUp.times).sort();
    const lastYears = ascending.at(-LEAST_AT_RISK);
    return lastYears === undefined ? [] : { quartile: index + 1, followUp, ascending, lastYears };
  });
  const atRiskYears = roundTimesUpTo(Math.max(0, ...quartiles.map(({ lastYears }) => lastYears)));
  const survival = quartiles.map(({ quartile, followUp, ascending, lastYears }) => {
    const curve = whole.competing ? aalenJohansen(followUp) : kaplanMeier(followUp);
    const points = GRID.map((share): Point => [share * lastYears, valueAt(curve, share * lastYears)]);
    const atRisk = atRiskYears.map((years) => ascending.length - countBelow(ascending, years));
    return { quartile, nights: ascending.length, points, atRisk };
  });
  return { survival, atRiskYears };
}

function rocPoints(classes: Classes, scores: Float64Array): Point[] {
  const { falsePositiveRates, truePositiveRates } = roc(classes, scores);
  // The two rates' sum only grows, so even steps of it are spread evenly along the curve.
  const lengths = falsePositiveRates.map((rate, at) => (rate + truePositiveRates[at]) / 2);
  return GRID.map((share) => countBelow(lengths, share)).map((at) => [falsePositiveRates[at], truePositiveRates[at]]);
}

/** The pictures of an outcome that has a figure. Those that need a horizon take the last one with an AUROC. */
export function curvesOf(sample: Sample, finding: Finding, own: Predictions, baseline: Baseline | null): Curves {
  const { name, target, sites } = sample;
  const curves: Curves = {
    name,
    years: null,
    survival: [],
    atRiskYears: [],
    calibration: [],
    roc: [],
    baselineRoc: [],
  };
  if (target.kind === "continuous") {
    return { ...curves, calibration: calibrationGroups(sample, own.scores, finding.people, 0) };
  }
  const ranks = rankedWithin(sites, own.scores);
  const horizon = finding.horizons.findLast(({ auroc }) => auroc !== null);
  let classes = binaryClasses(target.events);
  if (target.kind === "time-to-event") {
    Object.assign(curves, survivalByQuartile(target, ranks));
    if (!horizon) return curves;
    curves.years = horizon.years;
    classes = classesAtHorizon(target, horizon.years);
  }
  const predicted = own.probabilities.get(curves.years);
  const events = (horizon ?? finding).events ?? 0;
  if (predicted) curves.calibration = calibrationGroups(sample, predicted, events, curves.years ?? 0);
  curves.roc = rocPoints(classes, ranks);
  if (baseline) curves.baselineRoc = rocPoints(classes, rankedWithin(sites, baseline.scores));
  return curves;
}
