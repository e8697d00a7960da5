import { explainFileError, openRecording } from "@sleepgate/analysis/files";
import type { Timeline } from "@sleepgate/edf-core";
import { measureScoring } from "@sleepgate/psg";
import { LIMITS, type ScoredEvent, type Sleep, type Warning } from "@sleepgate/schemas";
import { type NightScoring, timeOf } from "@sleepgate/scoring";
import { loadScoring, type ScoringChoices } from "./scorings.ts";

/** The options of {@link describeScoring}. They are the flags of `sleepgate scoring`, in camel case. */
export interface DescribeScoringOptions extends Omit<ScoringChoices, "scoring"> {
  /** The path of the night's recording. It settles dates and epochs, and times then count from its start. */
  recording?: string;
}

/** What a scoring says by itself. `unknownLabels` are the file's own words, and may name the patient. */
export interface ScoringDescription extends Pick<NightScoring, "format" | "program" | "scoring" | "unknownLabels"> {
  sleep: Sleep | null;
  events: ScoredEvent[];
  eventsPerHour: number | null;
  arousalsPerHour: number | null;
  perHourOf: string | null;
  warnings: Warning[];
}

async function timelineOf(path: string): Promise<Timeline> {
  try {
    const { edf, close } = await openRecording(path, { maxSignals: LIMITS.signals, takesAnyFormat: true });
    return await timeOf(edf).finally(close);
  } catch (error) {
    throw explainFileError(path, error);
  }
}

/** The figures of a scoring with no signals beside it. */
export async function describeScoring(
  paths: string | string[],
  { recording, ...choices }: DescribeScoringOptions = {},
): Promise<ScoringDescription> {
  const timeline = recording === undefined ? undefined : await timelineOf(recording);
  const { format, program, scoring, unknownLabels } = await loadScoring(paths, choices, timeline);
  const { sleep, scoredEvents, warnings } = measureScoring(scoring, timeline?.duration);
  const { eventsPerHour = null, arousalsPerHour = null, perHourOf = null } = scoredEvents ?? {};
  const { events } = scoring;
  return {
    format,
    program,
    sleep,
    events,
    eventsPerHour,
    arousalsPerHour,
    perHourOf,
    warnings,
    unknownLabels,
    scoring,
  };
}
