import { compareEvents, sum } from "@sleepgate/psg";
import type { Detector } from "@sleepgate/schemas";
import { likelihoodOf } from "@sleepgate/stats";
import { atMost, innerFoldsOf } from "../folds.ts";
import { curvesPath } from "./curves.ts";
import { eventsAbove, scoresOf, smoothedProbabilities } from "./detect.ts";
import type { EventKind } from "./kind.ts";
import type { EventLesson } from "./lesson.ts";
import { drawExamples, type Example, featuresOfExamples } from "./sample.ts";

/** From the strongest, since each fit starts from the last. */
const PENALTIES = [30, 3, 0.3];
/** From 0.05 to 0.99, evenly in log-odds. */
const THRESHOLDS = Array.from({ length: 41 }, (_, i) => 1 / (1 + Math.exp(3 - 0.2 * i)));
/** A low threshold can give the right count too, by running events together. It then falls short of this share of the best F1. */
const LEAST_SHARE_OF_BEST_F1 = 0.8;
/** Enough to settle one number. */
const MOST_THRESHOLD_NIGHTS = 40;

/** The one under which the seconds of people who were not learnt from are likeliest. */
function choosePenalty(examples: Example[], kind: EventKind): number {
  const folds = innerFoldsOf(examples).map(({ train, test }) => {
    const fit = curvesPath(train, kind);
    const features = featuresOfExamples(test, kind);
    const likelihood = likelihoodOf({ kind: "binary", events: test.map(({ isEvent }) => isEvent) });
    return PENALTIES.map((penalty) => likelihood(scoresOf(fit(penalty), features)).logLikelihood);
  });
  const totals = PENALTIES.map((_, i) => sum(folds.map((fold) => fold[i])));
  return PENALTIES[totals.indexOf(Math.max(...totals))];
}

/** The one at which as many events are counted as the lab counts. */
function chooseThreshold(fitted: Omit<Detector, "threshold">, lessons: EventLesson[], kind: EventKind): number {
  const nights = atMost(MOST_THRESHOLD_NIGHTS, lessons).map(({ features, basis, marks }) => {
    const probabilities = smoothedProbabilities(scoresOf(fitted, features()), kind);
    return THRESHOLDS.map((threshold) =>
      compareEvents(eventsAbove(threshold, probabilities, basis, kind), marks, kind.shortestSeconds),
    );
  });
  const trials = THRESHOLDS.map((threshold, i) => {
    const total = (count: "foundCount" | "scoredCount" | "matchedCount"): number =>
      sum(nights.map((night) => night[i][count]));
    const f1 = (2 * total("matchedCount")) / Math.max(1, total("foundCount") + total("scoredCount"));
    return { threshold, f1, miscount: Math.abs(total("foundCount") - total("scoredCount")) };
  });
  const bestF1 = Math.max(...trials.map(({ f1 }) => f1));
  const sound = trials.filter(({ f1 }) => f1 >= LEAST_SHARE_OF_BEST_F1 * bestF1);
  const least = Math.min(...sound.map(({ miscount }) => miscount));
  const equals = sound.filter(({ miscount }) => miscount === least);
  // Of a range that does equally well, the middle is safest on new nights.
  return equals[equals.length >> 1].threshold;
}

/** `larger` gives the penalty, if it is there. */
export function learnDetector(lessons: EventLesson[], kind: EventKind, larger?: Detector): Detector {
  const examples = drawExamples(lessons, kind);
  const fitted = curvesPath(examples, kind)(larger?.penalty ?? choosePenalty(examples, kind));
  return { ...fitted, threshold: chooseThreshold(fitted, lessons, kind) };
}
