import type { Warning, Weights } from "@sleepgate/schemas";
import type { CohortSummary } from "./findings.ts";
import { listed } from "./listed.ts";
import type { Nights } from "./nights.ts";

const CAUTIONS: Record<Weights, string | null> = {
  released: null,
  custom: "The results come from custom weights, so the paper's accuracy does not apply.",
  untrained: "The results come from untrained weights, so these figures are only a trial of the method.",
};

/** What to say of weights that are not the released ones. */
export function weightsWarnings(weights: Weights): Warning[] {
  const message = CAUTIONS[weights];
  return message ? [{ code: `${weights}-weights`, message }] : [];
}

interface Facts {
  given: Nights;
  summary: CohortSummary;
  copies: number[][];
  hasPersonColumn: boolean;
  /** Nights whose age or sex the table gives, but which the model scored without it. */
  untold: number;
}

/** Who was left out and what was filled in. They give counts and lines, and no ids, since the page may be shared. */
export function cohortWarnings({ given, summary, copies, hasPersonColumn, untold }: Facts): Warning[] {
  const { unmatchedNights, unmatchedRows, missingAge, missingSex } = summary;
  const lines = [...new Set(unmatchedRows.map(({ line }) => String(line)))];
  const counted: [code: string, count: number, what: string][] = [
    ["no-embedding", given.withoutOutput.length, "Results left out, as they hold no output of the model"],
    ["unmatched-nights", unmatchedNights.length, "Nights left out, as no row names them"],
    ["unmatched-rows", unmatchedRows.length, `Rows left out, as they name no night (line ${listed(lines)})`],
    ["missing-age", missingAge, "Nights with no age, for which the cohort's mean stands in"],
    ["missing-sex", missingSex, "Nights with no sex, for which the cohort's mix stands in"],
    ["copied-nights", copies.length, "Recordings that occur more than once, each counted as one person"],
  ];
  const warnings = counted
    .filter(([, count]) => count > 0)
    .map(([code, count, what]) => ({ code, message: `${what}: ${count}.` }));
  if (!hasPersonColumn) {
    const message =
      "No column says who is who, so each row counts as another person. If anyone has two rows, add a column person, or the figures will be too good.";
    warnings.push({ code: "no-person-column", message });
  }
  if (untold > 0) {
    const message = `Nights that the model scored without the age or sex that the table gives: ${untold}. That weakens its own scores, so analyse them with --demographics.`;
    warnings.push({ code: "scored-without-demographics", message });
  }
  return [...weightsWarnings(given.model.weights), ...warnings];
}
