import {
  binaryClasses,
  type Classes,
  classesAtHorizon,
  countBelow,
  type FollowUp,
  kaplanMeier,
  mean,
  pick,
  ranksOf,
  roc,
  type Target,
  targetAt,
  valueAt,
} from "@sleepgate/stats";
import type { Curves, Finding, Point } from "../findings.ts";
import type { Predictions } from "../learning/folds.ts";
import { LEAST_EVENTS, type Sample } from "../sample.ts";

/** Curves are read off a grid of this many steps, which keeps the page small and shows nobody's exact time. */
const GRID_STEPS = 60;
const MOST_CALIBRATION_GROUPS = 10;
/** A survival curve is drawn for as long as this many nights are still followed. */
const LEAST_AT_RISK = 5;

const GRID = Array.from({ length: GRID_STEPS + 1 }, (_, step) => step / GRID_STEPS);

/** The rows in groups of about equal size, from the lowest values. Equal values stay together, so some may be empty. */
function groupsByRank(values: Float64Array, count: number): number[][] {
  const groups = Array.from({ length: count }, (): number[] => []);
  for (const [row, rank] of ranksOf(values).entries()) groups[Math.floor((count * rank) / values.length)].push(row);
  return groups;
}

function survivalByQuartile({ times, events }: FollowUp, scores: Float64Array): Curves["survival"] {
  return groupsByRank(scores, 4).flatMap((rows, index) => {
    const followUp = { times: pick(times, rows), events: pick(events, rows) };
    const lastYears = followUp.times.toSorted().at(-LEAST_AT_RISK);
    if (lastYears === undefined) return [];
    const curve = kaplanMeier(followUp);
    const points = GRID.map((share): Point => [share * lastYears, valueAt(curve, share * lastYears)]);
    return [{ quartile: index + 1, nights: rows.length, points }];
  });
}

/** The mean value, or the share with the event. NaN if the group's follow-up ends before the horizon. */
function observedIn(group: Target, years: number): number {
  if (group.kind !== "time-to-event") return mean(group.kind === "binary" ? group.events : group.values);
  const survival = valueAt(kaplanMeier(group), years);
  return survival === 0 || Array.from(group.times).some((time) => time >= years) ? 1 - survival : Number.NaN;
}

function calibration(target: Target, predicted: Float64Array, events: number, years: number): Point[] {
  const count = Math.max(2, Math.min(MOST_CALIBRATION_GROUPS, Math.floor(events / LEAST_EVENTS)));
  return groupsByRank(predicted, count)
    .filter((rows) => rows.length >= LEAST_AT_RISK)
    .map((rows): Point => [mean(pick(predicted, rows)), observedIn(targetAt(target, rows), years)])
    .filter(([, observed]) => !Number.isNaN(observed));
}

function rocPoints(classes: Classes, scores: Float64Array): Point[] {
  const { falsePositiveRates, truePositiveRates } = roc(classes, scores);
  // The two rates' sum only grows, so even steps of it are spread evenly along the curve.
  const lengths = falsePositiveRates.map((rate, at) => (rate + truePositiveRates[at]) / 2);
  return GRID.map((share) => countBelow(lengths, share)).map((at) => [falsePositiveRates[at], truePositiveRates[at]]);
}

/** The pictures of an outcome that has a figure. Those that need a horizon take the last one with an AUROC. */
export function curvesOf(
  { name, target }: Sample,
  finding: Finding,
  own: Predictions,
  baseline: Float64Array | null,
): Curves {
  const curves: Curves = { name, years: null, survival: [], calibration: [], roc: [], baselineRoc: [] };
  if (target.kind === "continuous")
    return { ...curves, calibration: calibration(target, own.scores, finding.people, 0) };

  const horizon = finding.horizons.findLast(({ auroc }) => auroc !== null);
  let classes = binaryClasses(target.events);
  if (target.kind === "time-to-event") {
    curves.survival = survivalByQuartile(target, own.scores);
    if (!horizon) return curves;
    curves.years = horizon.years;
    classes = classesAtHorizon(target, horizon.years);
  }
  const predicted = own.probabilities.get(curves.years);
  const events = (horizon ?? finding).events ?? 0;
  if (predicted) curves.calibration = calibration(target, predicted, events, curves.years ?? 0);
  curves.roc = rocPoints(classes, own.scores);
  if (baseline) curves.baselineRoc = rocPoints(classes, baseline);
  return curves;
}
