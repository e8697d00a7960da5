import { ageOn, type Edf, InputError, type Stretch, stretchesBetween, type Timeline } from "@sleepgate/edf-core";
import { checkDuration, checkStudy, chooseChannels, chooseSpan, rulesForAge } from "@sleepgate/psg";
import type { ChannelChoice, Rules, Span, Warning } from "@sleepgate/schemas";
import { type Model, type NightPlan, planNight, stoppedBy } from "@sleepgate/sleepfm";
import { checkCohort } from "./model/cohort.ts";
import type { AnalyzeOptions } from "./options.ts";

/** A model, and how it will cut this night into chunks. */
export interface Encoder {
  model: Model;
  plan: NightPlan;
  keepInputs: boolean;
}

/** All that is settled before any signal is read. */
export interface Study {
  edf: Edf;
  timeline: Timeline;
  /** What each channel is, and whether the model takes it. */
  choices: ChannelChoice[];
  /** Says which channels the model was given, if it could not take them all. */
  choiceWarnings: Warning[];
  /** The part between `from` and `to`. */
  analysed: Span;
  /** The pieces of that part which hold samples. */
  stretches: Stretch[];
  /** Null when the model is not to run. */
  encoder: Encoder | null;
  isMeasured: boolean;
  /** For breathing: as chosen, else by the age in the options, else by the header's. */
  rules: Rules;
}

/** Checks the recording against the limits, and chooses the channels and the time to analyse. */
export async function planStudy(edf: Edf, options: AnalyzeOptions): Promise<Study> {
  const { header } = edf;
  const { cohort, only, keepInputs = false } = options;
  const model = only === "measures" ? null : options.model;
  checkStudy(header);
  if (cohort) checkCohort(cohort, options.model);
  const { channels: choices, warnings } = chooseChannels(header.signals, {
    map: options.channels,
    roles: options.roles,
    known: options.model?.channels,
    modelRuns: model !== null,
  });
  // A missing modality is told later, when it is known which channels are flat.
  const choiceWarnings = warnings.filter(({ code }) => code !== "missing-modality");

  const timeline = await edf.timeline();
  checkDuration(timeline.duration);
  const analysed = chooseSpan(options, timeline.start, timeline.duration);
  const stretches = stretchesBetween(timeline.segments, analysed.onset, analysed.onset + analysed.duration);
  if (stretches.length === 0) {
    throw new InputError("bad-range", "The chosen times lie within a gap in the recording. Choose others.");
  }

  const topRateHz = Math.max(...header.signals.map(({ rateHz }) => rateHz));
  const encoder = model && {
    model: stoppedBy(options.signal, model),
    plan: planNight(model, stretches, topRateHz),
    keepInputs,
  };
  const rules = options.rules ?? rulesForAge(options.age ?? ageOn(header.start.date, header.patient));
  return {
    edf,
    timeline,
    choices,
    choiceWarnings,
    analysed,
    stretches,
    encoder,
    isMeasured: only !== "sleepfm",
    rules,
  };
}
