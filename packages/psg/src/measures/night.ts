import {
  EPOCH_SECONDS,
  type Heartbeats,
  type Measures,
  type PositionCodes,
  type Scoring,
  type Span,
  type Stage,
  type StageRun,
  type Warning,
} from "@sleepgate/schemas";
import { scoringWarnings, stageRuns } from "@sleepgate/scoring";
import { measureBreathing } from "./breathing/breathing.ts";
import type { Excursion } from "./breathing/excursion.ts";
import { isBreathingEvent, measureScoredEvents } from "./breathing/scored.ts";
import { fitCaveats, measureCaveats, sleepCaveats } from "./caveats.ts";
import { measureSpectra } from "./eeg/spectra.ts";
import type { ChannelFeatures } from "./features.ts";
import { measureHeart } from "./heart/heart.ts";
import { findDesaturations } from "./oxygen/desaturations.ts";
import { type BurdenEvents, measureOximetry, oxygenBasis } from "./oxygen/oximetry.ts";
import { posturesOf } from "./position/postures.ts";
import { measureAgreement } from "./sleep/agreement.ts";
import { darkSpan, measureSleep } from "./sleep/sleep.ts";
import { best } from "./statistics.ts";
import { clip, endOfSpan, timelineOf } from "./timeline.ts";

export interface Night {
  analysed: Span;
  /** The stretches of the recording that hold samples. */
  segments: Span[];
  scoring?: Scoring;
  /** From trained weights only: 30 s epochs from the recording's start. */
  modelStages?: (Stage | null)[];
  /** What the position channel's values mean, where its header does not say. */
  positionCodes?: PositionCodes;
}

export interface MeasuredNight {
  measures: Measures;
  beats: Heartbeats;
  warnings: Warning[];
}

const NO_LIGHTS = { lightsOff: null, lightsOn: null };

export function runsOfEpochs(stages: (Stage | null)[]): StageRun[] {
  const marks = stages.flatMap((stage, i) =>
    stage ? [{ stage, onset: i * EPOCH_SECONDS, duration: EPOCH_SECONDS }] : [],
  );
  return stageRuns(marks, EPOCH_SECONDS);
}

function ofKind<Kind extends ChannelFeatures["kind"]>(
  features: ChannelFeatures[],
  kind: Kind,
): Extract<ChannelFeatures, { kind: Kind }>[] {
  return features.filter((feature): feature is Extract<ChannelFeatures, { kind: Kind }> => feature.kind === kind);
}

const isExcursion = (f: ChannelFeatures): f is Excursion => f.kind === "airflow" || f.kind === "effort";

/** Every measure that the channels and the stages allow, and a warning for each that they do not. */
export function measureNight(features: ChannelFeatures[], night: Night): MeasuredNight {
  const { analysed, segments, scoring, modelStages = [] } = night;
  const lights = scoring ?? NO_LIGHTS;
  // A scoring that came through the API may be in any order.
  const scoredRuns = stageRuns(scoring?.stages.filter(({ duration }) => duration > 0) ?? [], EPOCH_SECONDS);
  const isScored = clip(scoredRuns, analysed).length > 0;
  const runs = isScored ? scoredRuns : runsOfEpochs(modelStages);
  const timeline = timelineOf(analysed, segments, runs, darkSpan(lights, analysed, analysed));

  const spo2 = best(
    ofKind(features, "spo2").filter((f) => oxygenBasis(f, timeline)),
    (f) => f.validSeconds,
  );
  const oxygen = spo2 ? { values: spo2.values, desaturations: findDesaturations(spo2.values) } : null;
  const postures = posturesOf(ofKind(features, "position"), night, timeline);
  const scored = scoring?.events ?? [];
  const breathing = measureBreathing(features.filter(isExcursion), { timeline, oxygen, postures, scored });
  const scoredEvents = measureScoredEvents(scored, timeline);
  function burdenEvents(desaturations: Span[]): BurdenEvents {
    const events = scoredEvents?.events.filter(isBreathingEvent) ?? [];
    if (events.length > 0) return { of: "scored-events", events };
    return breathing
      ? { of: "breathing-events", events: breathing.events }
      : { of: "desaturations", events: desaturations };
  }

  const { heart, beats } = measureHeart(ofKind(features, "ecg"), ofKind(features, "pulse"), timeline);
  const measures: Measures = {
    sleep: measureSleep(runs, isScored ? "scoring" : "model", lights, analysed),
    agreement: isScored ? measureAgreement(timeline, modelStages) : null,
    breathing,
    scoredEvents,
    oximetry:
      spo2 && oxygen ? measureOximetry(spo2, oxygen.desaturations, burdenEvents(oxygen.desaturations), timeline) : null,
    heart,
    spectra: measureSpectra(ofKind(features, "eeg"), timeline),
  };
  const warnings = [
    ...(scoring ? [...scoringWarnings(scoring), ...fitCaveats(scoring, segments)] : []),
    ...measureCaveats(measures, features),
  ];
  return { measures, beats, warnings };
}

/** What a scoring says with no recording beside it. Without stages there is no time to count its events over. */
export function measureScoring(scoring: Scoring): Pick<Measures, "sleep" | "scoredEvents"> & { warnings: Warning[] } {
  const sleep = measureSleep(scoring.stages, "scoring", scoring);
  const whole = { onset: 0, duration: Math.max(0, ...scoring.stages.slice(-1).map(endOfSpan)) };
  const timeline = timelineOf(whole, [whole], scoring.stages, sleep?.inBed ?? whole);
  const warnings = [...scoringWarnings(scoring), ...sleepCaveats(sleep)];
  return { sleep, scoredEvents: measureScoredEvents(scoring.events, timeline), warnings };
}
