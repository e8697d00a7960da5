import { completeScoring, measureNight } from "@sleepgate/psg";
import type { Measures, Scoring, Warning } from "@sleepgate/schemas";
import type { ModelRun } from "./model/run.ts";
import type { Digest } from "./signals.ts";
import type { Study } from "./study.ts";

export interface Measured {
  measures: Measures;
  warnings: Warning[];
}

/** The figures of a sleep report. Their stages are the lab's where there is a scoring, and else the model's. */
export function measureStudy(digests: Digest[], study: Study, run: ModelRun, scoring?: Scoring): Measured {
  if (!study.isMeasured) return noMeasures();
  const { analysed, timeline } = study;
  const isUntrained = run.info?.weights === "untrained";
  return measureNight(
    digests.flatMap(({ features }) => features ?? []),
    {
      analysed,
      segments: timeline.segments.map(({ onset, duration }) => ({ onset, duration })),
      scoring: completeScoring(scoring, timeline.annotations),
      modelStages: isUntrained ? undefined : run.sections.staging?.stages,
    },
  );
}

function noMeasures(): Measured {
  const sections = { sleep: null, breathing: null, oximetry: null, heart: null, spectra: null };
  const warnings = Object.keys(sections).map((name) => ({
    code: `no-${name}`,
    message: `No ${name} measures: only the model was asked for.`,
  }));
  return { measures: { ...sections, agreement: null, scoredEvents: null }, warnings };
}
