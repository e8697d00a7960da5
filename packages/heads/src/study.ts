import type { Warning } from "@sleepgate/schemas";
import type { Cohort } from "./cohort.ts";
import { emptyFinding } from "./figures/finding.ts";
import { type Finding, figuresOf, type Study } from "./findings.ts";
import { NoFit } from "./learning/formula.ts";
import type { Settings } from "./options.ts";
import { type Sample, sampleOf, shortfallOf } from "./sample.ts";

/** A page with the curves of a thousand outcomes would take long to open, and longer to read. */
const MOST_PICTURED = 24;

type Examine = (sample: Sample, onStep: (share: number) => void) => Finding;

/** A finding for each outcome in turn. `examine` is given only the samples that are large enough for a figure. */
export async function examineEach(
  cohort: Cohort,
  settings: Settings,
  step: string,
  examine: Examine,
): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [index, column] of cohort.outcomes.entries()) {
    const onStep = (share: number): void =>
      settings.onProgress?.({ step, fraction: (index + share) / cohort.outcomes.length });
    onStep(0);
    const sample = sampleOf(cohort, column.read());
    const shortfall = shortfallOf(sample);
    try {
      findings.push(shortfall ? emptyFinding(sample, shortfall) : examine(sample, onStep));
    } catch (error) {
      if (!(error instanceof NoFit)) throw error;
      findings.push(emptyFinding(sample, error.message));
    }
    // Lets the caller's timers and output run between outcomes.
    await new Promise(setImmediate);
  }
  settings.onProgress?.({ step, fraction: 1 });
  return findings;
}

/** The names of the outcomes that get pictures: of those with a figure, the ones with the most events. */
export function picturedNames(findings: Finding[]): Set<string> {
  const sizeOf = ({ events, nights }: Finding): number => events ?? nights;
  const measured = findings.filter((finding) => figuresOf(finding).own !== null);
  const largest = measured.sort((a, b) => sizeOf(b) - sizeOf(a)).slice(0, MOST_PICTURED);
  return new Set(largest.map(({ name }) => name));
}

/** Puts the findings together with what is known of their cohort. */
export function studyOf(
  cohort: Cohort,
  { seed, resamples }: Settings,
  outcomes: Finding[],
  more: Warning[] = [],
): Study {
  const { model, summary, warnings } = cohort;
  return { model, cohort: summary, seed, resamples, outcomes, warnings: [...warnings, ...more] };
}
