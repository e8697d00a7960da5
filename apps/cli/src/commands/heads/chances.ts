import { formatChance } from "@sleepgate/report/format";
import type { HeadScore } from "@sleepgate/schemas";

/** A head's probabilities, such as "4.1% by year 3, 9.0% by year 6". A continuous one has none. */
export function chancesOf({ risks, probability, positive }: HeadScore): string {
  if (probability !== undefined) return `${formatChance(probability)} for ${positive}`;
  return risks.map((risk) => `${formatChance(risk.probability)} by year ${risk.years}`).join(", ");
}
