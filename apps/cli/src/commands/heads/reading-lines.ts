import { describeCounts, describeLeftOut, describeOutcome, describePlan } from "@sleepgate/heads/wording";
import type { Study, WrittenPlan } from "@sleepgate/library";
import { table } from "../../terminal.ts";

/** Upstream's tables have a thousand outcomes, all read in one way. */
const MOST_DESCRIBED = 30;

/** How a study read its table. */
export function readingLines({ reading, outcomes }: Study): string[] {
  const described = outcomes.length > MOST_DESCRIBED ? outcomes.slice(0, 1) : outcomes;
  const others = outcomes.length - described.length;
  return [
    ...table([
      ...describePlan(reading),
      ...described.map((finding) => [finding.name, describeOutcome(finding.reading)]),
    ]),
    ...(others > 0 ? [`The CSV and --json say how the other ${others} outcomes were read.`] : []),
  ];
}

/** How a table would be read, and what each outcome then holds. */
export function planLines({ plan, cohort }: WrittenPlan): string[] {
  const outcomes = plan.outcomes.flatMap(({ found, ...outcome }) => [
    [outcome.name, describeOutcome(outcome)],
    [
      "",
      found ? `${describeCounts(found)} ${describeLeftOut(found.leftOut)}` : "It cannot be read yet: see the warning.",
    ],
  ]);
  return [`${cohort.nights} nights of ${cohort.people} people`, "", ...table([...describePlan(plan), ...outcomes])];
}
