import { type Numbers, quantile } from "@sleepgate/stats";
import type { Counts, Finding } from "../findings.ts";
import { countPeople, type Sample } from "../sample.ts";

const totalOf = (values: Numbers): number => Array.from(values).reduce((sum, value) => sum + value, 0);

export function countsOf(sample: Sample): Counts {
  const { target, nights } = sample;
  const counts = { nights: nights.length, people: countPeople(sample) };
  if (target.kind === "continuous") return { ...counts, events: null, peopleWithEvent: null };
  return {
    ...counts,
    events: totalOf(target.events),
    peopleWithEvent: countPeople(sample, (row) => target.events[row] === 1),
    ...(target.kind === "time-to-event" && target.competing && { competingEvents: totalOf(target.competing) }),
  };
}

export function followUpYearsOf({ target }: Sample): Finding["followUpYears"] {
  if (target.kind !== "time-to-event" || target.times.length === 0) return undefined;
  const ascending = Float64Array.from(target.times).sort();
  return { median: quantile(ascending, 0.5), longest: quantile(ascending, 1), total: totalOf(ascending) };
}
