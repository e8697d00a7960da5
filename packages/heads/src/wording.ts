// What the command and the pages both say of a study. It loads no statistics and no table reader.
import type { Modality } from "@sleepgate/schemas";
import type { Comparison, Counts, Finding, LeftOut, Reading } from "./findings.ts";
import { covariateName } from "./plan/describe.ts";

export { describeOutcome, describePlan } from "./plan/describe.ts";

const SIGNAL_NAMES: Record<Modality, string> = { BAS: "Brain", RESP: "Breathing", EKG: "Heart", EMG: "Muscle" };

/** The names of a study's covariates. */
export function covariateNames({ covariates = [] }: Reading): string[] {
  return covariates.map(covariateName);
}

/** What a score is compared with. */
export function baselineName(reading: Reading): string {
  return covariateNames(reading).length > 0 ? "Baseline" : "Age and sex";
}

/** An outcome's nights, people, events and follow-up. */
export function describeCounts(counts: Counts & Pick<Finding, "followUpYears">): string {
  const { nights, people, events, peopleWithEvent, competingEvents, followUpYears } = counts;
  const parts = [
    `Nights: ${nights}, of ${people} ${people === 1 ? "person" : "people"}.`,
    events !== null && `Events: ${events}${peopleWithEvent === events ? "" : `, in ${peopleWithEvent} people`}.`,
    competingEvents !== undefined && `Competing events: ${competingEvents}.`,
    followUpYears &&
      `Follow-up: median ${followUpYears.median.toFixed(1)} years, longest ${followUpYears.longest.toFixed(1)}.`,
  ];
  return parts.filter(Boolean).join(" ");
}

/** A sentence that counts them, or nothing if there are none. */
export function describeLeftOut(leftOut: LeftOut): string {
  const { missing, prevalent, noFollowUp, otherSex, missingCovariate, unscored } = leftOut;
  const causes = [
    missing > 0 && `${missing} with a missing value`,
    prevalent > 0 && `${prevalent} whose person already had the outcome at time 0`,
    noFollowUp > 0 && `${noFollowUp} with no follow-up`,
    otherSex > 0 && `${otherSex} of the other sex`,
    missingCovariate && `${missingCovariate} that lack a covariate or a site`,
    unscored && `${unscored} that the head cannot score`,
  ].filter(Boolean);
  return causes.length > 0 ? `Nights left out: ${causes.join(", ")}.` : "";
}

/** An outcome's further comparisons, each with its label. */
export function partsOf({ combined, heldOutSites, sites = [], modalities = [] }: Finding): [string, Comparison][] {
  const parts: [string, Comparison | undefined][] = [
    ["With the baseline", combined],
    ["Each site held out", heldOutSites],
    ...sites.map((part): [string, Comparison] => [`${part.site} held out`, part]),
    ...modalities.map((part): [string, Comparison] => [`${SIGNAL_NAMES[part.modality]} alone`, part]),
  ];
  return parts.flatMap(([label, part]) => (part ? [[label, part]] : []));
}

const ANY_DEATH = /^((all ?causes?|any|total|overall) ?)?(death|dead|died|mortality)( ?(all ?causes?|any))?$/;

/** Whether an outcome's risks are those of a world in which nobody dies first. */
export function ignoresDeath({ name, kind }: Pick<Finding, "name" | "kind">, hasCompeting: boolean): boolean {
  return kind === "time-to-event" && !hasCompeting && !ANY_DEATH.test(name.toLowerCase().replace(/[^a-z]+/g, " "));
}
