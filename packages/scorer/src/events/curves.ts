// A logistic regression in which each feature acts through a curve of straight pieces.
import type { Trace } from "@sleepgate/psg";
import type { Detector, FeatureCurve } from "@sleepgate/schemas";
import { ridgePath } from "@sleepgate/stats";
import type { EventKind } from "./kind.ts";
import { type Example, featuresOfExamples } from "./sample.ts";

const TOLERANCE = 5e-3;

/** A column that rises from 0 to 1 between two knots, less its mean. So a missing value can be given 0. */
interface Ramp {
  column: Float64Array;
  centre: number;
}

function rampOf(feature: Trace, from: number, to: number): Ramp {
  const column = new Float64Array(feature.length);
  let total = 0;
  let known = 0;
  for (let row = 0; row < column.length; row++) {
    column[row] = Math.max(0, Math.min(1, (feature[row] - from) / (to - from)));
    if (Number.isNaN(column[row])) continue;
    total += column[row];
    known++;
  }
  const centre = total / known;
  for (let row = 0; row < column.length; row++) column[row] = Number.isNaN(column[row]) ? 0 : column[row] - centre;
  return { column, centre };
}

/** At a knot, the ramps before it have risen and the others have not. */
function valuesAtKnots(ramps: Ramp[], coefficients: number[]): number[] {
  const values = [-ramps.reduce((total, { centre }, i) => total + centre * coefficients[i], 0)];
  for (const [i, step] of coefficients.entries()) values.push(values[i] + step);
  return values;
}

/** Fits for one penalty after another, each from the last. The penalty is on the steps, and so keeps a curve level. */
export function curvesPath(examples: Example[], kind: EventKind): (penalty: number) => Omit<Detector, "threshold"> {
  const terms = Object.entries(featuresOfExamples(examples, kind))
    .filter(([, trace]) => trace.some(Number.isFinite))
    .map(([feature, trace]) => {
      const knots = kind.knots[feature];
      return { feature, knots, ramps: knots.slice(1).map((to, i) => rampOf(trace, knots[i], to)) };
    });
  const columns = terms.flatMap(({ ramps }) => ramps.map(({ column }) => column));
  const fit = ridgePath(columns, { kind: "binary", events: examples.map(({ isEvent }) => isEvent) }, TOLERANCE);
  return (penalty) => {
    const { intercept, coefficients } = fit(columns.map(() => penalty));
    const curves = terms.map(({ feature, knots, ramps }): FeatureCurve => {
      return { feature, knots, values: valuesAtKnots(ramps, coefficients.splice(0, ramps.length)) };
    });
    return { penalty, intercept, curves };
  };
}
