import type { Rules } from "@sleepgate/schemas";

const ADULT_FROM_YEARS = 18;

/** The AASM's rules for children hold under 18. Without an age, the sleeper is taken for an adult. */
export function rulesForAge(years: number | null): Rules {
  return years !== null && years < ADULT_FROM_YEARS ? "child" : "adult";
}
