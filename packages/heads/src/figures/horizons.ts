import { aalenJohansen, classesAtHorizon, type FollowUp, mean, valueAt } from "@sleepgate/stats";
import type { HorizonFinding } from "../findings.ts";
import type { Baseline, Predictions } from "../learning/folds.ts";
import { countPeople, LEAST_EVENTS, type Sample } from "../sample.ts";
import { calibrationOf } from "./calibration.ts";
import { aurocWithin } from "./within-sites.ts";

/** A survival curve's tail rests on those still followed, and with fewer than this it is guesswork. */
const LEAST_FOLLOWED = 10;
/** A probability needs fewer events than a comparison does, but one from a handful could be out several times over. */
const LEAST_EVENTS_FOR_RISK = 5;

/** The scores that a study compares: the model's or a head's, and the baseline's. */
export interface Rivals {
  own: Predictions | null;
  baseline: Baseline | null;
}

function casesBy(sample: Sample, { times, events }: FollowUp, years: number): number {
  return countPeople(sample, (row) => events[row] === 1 && times[row] <= years);
}

/** Why no probability can be given at a horizon, or null if one can. */
function horizonFault(sample: Sample, followUp: FollowUp, years: number): string | null {
  const followed = countPeople(sample, (row) => followUp.times[row] >= years);
  if (followed === 0) return "It lies beyond the follow-up.";
  if (followed < LEAST_FOLLOWED) {
    return `Too few people were followed so long: ${followed}, of the ${LEAST_FOLLOWED} needed.`;
  }
  const cases = casesBy(sample, followUp, years);
  return cases < LEAST_EVENTS_FOR_RISK ? `Too few events by then: ${cases}.` : null;
}

/** The horizons at which the sample supports a probability. */
export function supportedHorizons(sample: Sample, horizons: number[]): number[] {
  const { target } = sample;
  return target.kind === "time-to-event" ? horizons.filter((years) => !horizonFault(sample, target, years)) : [];
}

/** The figures at each horizon, for a time-to-event outcome. */
export function horizonFindings(sample: Sample, { own, baseline }: Rivals, horizons: number[]): HorizonFinding[] {
  const { target } = sample;
  if (target.kind !== "time-to-event") return [];
  const incidence = aalenJohansen(target);
  return horizons.map((years): HorizonFinding => {
    const events = sample.people.filter((_, row) => target.events[row] && target.times[row] <= years).length;
    const none = { years, events, auroc: null, baselineAuroc: null, observedRisk: null, predictedRisk: null };
    const fault = horizonFault(sample, target, years);
    if (fault) return { ...none, reason: fault };

    const probabilities = own?.probabilities.get(years);
    const risks = {
      observedRisk: valueAt(incidence, years),
      predictedRisk: probabilities ? mean(probabilities) : null,
      ...calibrationOf(sample, probabilities, years),
    };
    const cases = casesBy(sample, target, years);
    if (cases < LEAST_EVENTS) return { ...none, ...risks, reason: `Too few events by then for an AUROC: ${cases}.` };
    const classes = classesAtHorizon(target, years);
    if (countPeople(sample, (row) => classes.controls[row] === 1) < LEAST_FOLLOWED) {
      return { ...none, ...risks, reason: "Too few people were free of the event by then for an AUROC." };
    }
    const auroc = own && aurocWithin(sample.sites, classes, own.scores);
    const baselineAuroc = baseline && aurocWithin(sample.sites, classes, baseline.scores);
    return { ...none, ...risks, auroc, baselineAuroc, reason: null };
  });
}
