import { type MeasuredNight, measureNight, NO_BEATS, NO_WAVES } from "@sleepgate/psg";
import type { Staging } from "@sleepgate/schemas";
import { completeScoring } from "@sleepgate/scoring";
import type { ModelRun } from "./model/run.ts";
import type { AnalyzeOptions } from "./options.ts";
import type { Digest } from "./signals.ts";
import type { Study } from "./study.ts";

/** The figures of a sleep report. Their stages are the lab's where there is a scoring, else a scorer's, else the model's. */
export function measureStudy(
  digests: Digest[],
  study: Study,
  run: ModelRun,
  learned: Staging | null,
  options: AnalyzeOptions,
): MeasuredNight {
  if (!study.isMeasured) return noMeasures();
  const { analysed, timeline, rules } = study;
  const isUntrained = run.info?.weights === "untrained";
  return measureNight(
    digests.flatMap(({ features }) => features ?? []),
    {
      analysed,
      segments: timeline.segments.map(({ onset, duration }) => ({ onset, duration })),
      scoring: completeScoring(options.scoring, timeline.annotations),
      rules,
      positionCodes: options.positionCodes,
      modelStages: isUntrained ? undefined : run.sections.staging?.stages,
      learnedStages: learned?.stages,
    },
  );
}

function noMeasures(): MeasuredNight {
  const sections = {
    sleep: null,
    breathing: null,
    oximetry: null,
    heart: null,
    spectra: null,
    arousals: null,
    legMovements: null,
    spindles: null,
    slowWaves: null,
    sleepCycles: null,
    remAtonia: null,
  };
  const warnings = Object.keys(sections).map((name) => ({
    code: `no-${name}`,
    message: `No ${name} measures: only the model was asked for.`,
  }));
  return { measures: { ...sections, agreement: null, scoredEvents: null }, beats: NO_BEATS, waves: NO_WAVES, warnings };
}
