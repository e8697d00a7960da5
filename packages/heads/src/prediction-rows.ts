import type { Cohort } from "./cohort.ts";
import type { Rivals } from "./figures/horizons.ts";
import type { Sample } from "./sample.ts";

/** What a study predicted of one night for one outcome, and what happened, by their headings in a table. */
export type PredictionRow = Record<string, string | number | undefined>;

/** In the cohort's order. Every row has every heading, so that all outcomes fit one table. */
export function predictionRows(
  cohort: Cohort,
  sample: Sample,
  { own, baseline }: Rivals,
  horizons: number[],
): PredictionRow[] {
  const { name, target, nights, people, sites, cohortRows } = sample;
  const followUp = target.kind === "time-to-event" ? target : null;
  return [...nights.keys()]
    .sort((a, b) => cohortRows[a] - cohortRows[b])
    .map((row) => ({
      id: nights[row].id,
      person: people[row] + 1,
      site: sites ? cohort.sites?.names[sites[row]] : undefined,
      outcome: name,
      time_years: followUp?.times[row],
      event: target.kind === "continuous" ? undefined : target.events[row],
      competing: followUp?.competing?.[row],
      value: target.kind === "continuous" ? target.values[row] : undefined,
      score: own?.scores[row],
      sleep_score: own?.sleepScores[row],
      baseline_score: baseline?.scores[row],
      probability: own?.probabilities.get(null)?.[row],
      ...Object.fromEntries(horizons.map((years) => [`risk_${years}y`, own?.probabilities.get(years)?.[row]])),
      weights: cohort.model.weights,
    }));
}
