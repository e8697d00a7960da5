import {
  type Breathing,
  EPOCH_SECONDS,
  type Heartbeats,
  type Measures,
  type PositionCodes,
  type Rules,
  type Scoring,
  type Span,
  type Stage,
  type StageRun,
  type Warning,
  type Waves,
} from "@sleepgate/schemas";
import { scoringWarnings, stageRuns } from "@sleepgate/scoring";
import type { Excursion } from "./breathing/excursion.ts";
import { fitCaveats, measureCaveats, sleepCaveats } from "./caveats.ts";
import { measureAtonia } from "./chin/atonia.ts";
import { chooseChin } from "./chin/chin.ts";
import { measurableEegs } from "./eeg/choice.ts";
import { measureSpectra } from "./eeg/spectra.ts";
import { measureEvents } from "./events.ts";
import type { ChannelFeatures } from "./features.ts";
import { measureHeart } from "./heart/heart.ts";
import { type Marks, marksOf } from "./marks.ts";
import type { BurdenEvents } from "./oxygen/burden.ts";
import { findDesaturations } from "./oxygen/desaturations.ts";
import { measureOximetry, oxygenBasis } from "./oxygen/oximetry.ts";
import { posturesOf } from "./position/postures.ts";
import { measureScoredEvents } from "./scored.ts";
import { measureAgreement } from "./sleep/agreement.ts";
import { measureCycles } from "./sleep/cycles.ts";
import { darkSpan, measureSleep } from "./sleep/sleep.ts";
import { best } from "./statistics.ts";
import { clip, endOfSpan, timelineOf } from "./timeline.ts";
import type { Workings } from "./traces.ts";
import { measureWaves } from "./waves/waves.ts";

export interface Night {
  analysed: Span;
  /** The stretches of the recording that hold samples. */
  segments: Span[];
  scoring?: Scoring;
  /** From trained weights only: 30 s epochs from the recording's start. */
  modelStages?: (Stage | null)[];
  /** A learned scorer's, which come before the model's. */
  learnedStages?: (Stage | null)[];
  /** What the position channel's values mean, where its header does not say. */
  positionCodes?: PositionCodes;
  /** By default an adult's. The channels must have been read by the same. */
  rules?: Rules;
}

export interface MeasuredNight {
  measures: Measures;
  beats: Heartbeats;
  waves: Waves;
  warnings: Warning[];
  /** For a learned scorer. Not there when nothing was measured. */
  workings?: Workings;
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

/** The events that the hypoxic burden could follow: the lab's, and then ours. */
function burdenEvents(marks: Marks, breathing: Breathing | null): BurdenEvents[] {
  const candidates: BurdenEvents[] = [];
  if (marks.breathing.length > 0) candidates.push({ of: "scored-events", events: marks.breathing });
  if (breathing) candidates.push({ of: "breathing-events", events: breathing.events });
  return candidates;
}

/** Every measure that the channels and the stages allow, and a warning for each that they do not. */
export function measureNight(features: ChannelFeatures[], night: Night): MeasuredNight {
  const { analysed, segments, scoring, modelStages = [], learnedStages, rules = "adult" } = night;
  const lights = scoring ?? NO_LIGHTS;
  // A scoring that came through the API may be in any order.
  const scoredRuns = stageRuns(scoring?.stages.filter(({ duration }) => duration > 0) ?? [], EPOCH_SECONDS);
  const isScored = clip(scoredRuns, analysed).length > 0;
  const runs = isScored ? scoredRuns : runsOfEpochs(learnedStages ?? modelStages);
  const timeline = timelineOf(analysed, segments, runs, darkSpan(lights, analysed, analysed));

  const spo2 = best(
    ofKind(features, "spo2").filter((f) => oxygenBasis(f, timeline)),
    (f) => f.validSeconds,
  );
  const oxygen = spo2 ? { values: spo2.values, desaturations: findDesaturations(spo2.values) } : null;
  const postures = posturesOf(ofKind(features, "position"), night, timeline);
  const eegs = measurableEegs(ofKind(features, "eeg"));
  const chin = chooseChin(ofKind(features, "chin"));
  const marks = marksOf(scoring?.events ?? [], scoring?.spindles);

  const sleep = measureSleep(runs, isScored ? "scoring" : "model", lights, analysed);
  const { breathing, airflow, arousals, legMovements } = measureEvents(
    { eegs, chin, legs: ofKind(features, "leg"), excursions: features.filter(isExcursion), oxygen, postures },
    { timeline, marks, rules },
  );
  const { heart, beats } = measureHeart(ofKind(features, "ecg"), ofKind(features, "pulse"), timeline);
  const { spindles, slowWaves, waves } = measureWaves(eegs, timeline, marks.spindles);
  const oxygenContext = { timeline, candidates: burdenEvents(marks, breathing), marked: marks.desaturations };
  const measures: Measures = {
    sleep: sleep && learnedStages && !isScored ? { ...sleep, learned: true } : sleep,
    agreement: isScored ? measureAgreement(timeline, modelStages) : null,
    breathing,
    scoredEvents: measureScoredEvents(scoring?.events ?? [], timeline, rules),
    oximetry: spo2 && oxygen ? measureOximetry(spo2, oxygen.desaturations, oxygenContext) : null,
    heart,
    spectra: measureSpectra(eegs, timeline),
    arousals,
    legMovements,
    spindles,
    slowWaves,
    sleepCycles: measureCycles(sleep),
    remAtonia: measureAtonia(chin, timeline),
  };
  const warnings = [
    ...(scoring ? [...scoringWarnings(scoring), ...fitCaveats(scoring, segments)] : []),
    ...measureCaveats(measures, features),
  ];
  return { measures, beats, waves, warnings, workings: { timeline, marks, airflow, oxygen, eegs, chin } };
}

/** What a scoring says with no signals beside it. Without stages there is no time to count its events over. */
export function measureScoring(
  scoring: Scoring,
  recordingSeconds?: number,
): Pick<Measures, "sleep" | "scoredEvents"> & { warnings: Warning[] } {
  const sleep = measureSleep(scoring.stages, "scoring", scoring);
  const whole = { onset: 0, duration: Math.max(0, ...scoring.stages.slice(-1).map(endOfSpan)) };
  const timeline = timelineOf(whole, [whole], scoring.stages, sleep?.inBed ?? whole);
  const misfits = recordingSeconds ? fitCaveats(scoring, [{ onset: 0, duration: recordingSeconds }]) : [];
  const warnings = [...scoringWarnings(scoring), ...misfits, ...sleepCaveats(sleep)];
  return { sleep, scoredEvents: measureScoredEvents(scoring.events, timeline, "adult"), warnings };
}
