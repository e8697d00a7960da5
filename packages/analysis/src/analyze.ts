import type { Edf } from "@sleepgate/edf-core";
import type { Channel, Heartbeats, Result, Warning, Waves } from "@sleepgate/schemas";
import { applyScorer, learnedStagesOf, type ObservedNight } from "@sleepgate/scorer";
import type { Tensor } from "@sleepgate/sleepfm";
import { measureStudy } from "./measure.ts";
import { modelledNight } from "./model/epochs.ts";
import type { ByModality } from "./model/infer.ts";
import { runModel } from "./model/run.ts";
import { gapWarnings, qualityWarnings, weightsWarnings } from "./notices.ts";
import type { AnalyzeOptions } from "./options.ts";
import { readSignals } from "./read.ts";
import { describeRecording } from "./recording-info.ts";
import { byModality, digestSignals } from "./signals.ts";
import { Steps } from "./steps.ts";
import { planStudy, type Study } from "./study.ts";

export interface Analysis {
  result: Result;
  /** For `beats.csv`. Empty without a usable ECG. */
  beats: Heartbeats;
  /** For `spindles.csv` and `slow-waves.csv`. */
  waves: Waves;
  /** [tokens, width]: one for each 5 s of the whole chunks. */
  embeddings: ByModality<Tensor>;
  stageLogits: Tensor | null;
  /** Each channel's conditioned samples, with `keepInputs`. */
  inputs: ByModality<Float32Array[]>;
  /** What a scorer learns from. */
  observed: ObservedNight;
}

/**
 * A recording and the user's choices become a result. The library and the runner both come through here.
 * The numbers are those of the steps in docs/architecture.md.
 */
export async function analyze(edf: Edf, options: AnalyzeOptions): Promise<Analysis> {
  const steps = new Steps(options.onProgress, options.signal);

  // 1. Plan from the header.
  const study = await planStudy(edf, options);

  // 2. Read the signals, a group at a time.
  const groups = readSignals(study);

  // 3. Reduce each signal to its quality, its tokens and its features.
  const digests = await digestSignals(groups, study, steps);

  // 4. Run the model. This thread only waits for it, and so has time for the file's checksum.
  const [run, recording] = await Promise.all([
    runModel(digests, study, options, steps),
    describeRecording(study, options.signal),
  ]);

  // 5. Put the measures together with the stages. A scorer's stages come before them, and its events after.
  steps.begin("measures");
  const { scorer } = options;
  const channels = digests.map(({ channel }) => channel);
  const modelled = modelledNight(run, study, channels);
  const stages = scorer ? learnedStagesOf(scorer, modelled) : null;
  const measured = measureStudy(digests, study, run, stages?.isSound ? stages.staging : null, options);
  const observed = { modelled, measures: measured.measures, workings: measured.workings };
  const scored = scorer && applyScorer(scorer, observed, stages);

  const result: Result = {
    schemaVersion: 1,
    model: run.info,
    warnings: [...studyWarnings(study, channels), ...run.warnings, ...measured.warnings, ...(scored?.warnings ?? [])],
    recording,
    channels,
    ...run.sections,
    ...(scored && { learned: scored.learned }),
    ...measured.measures,
    timings: steps.finish(),
  };
  const { embeddings, stageLogits } = run;
  const { beats, waves } = measured;
  return { result, beats, waves, embeddings, stageLogits, inputs: byModality(digests, "input"), observed };
}

/** What a reader should know before any figure: whose weights these are, and what is wrong with the file. */
function studyWarnings({ edf, timeline, choices, choiceWarnings, encoder }: Study, channels: Channel[]): Warning[] {
  return [
    ...(encoder ? weightsWarnings(encoder.model.weights) : []),
    ...edf.header.warnings,
    ...timeline.warnings,
    ...gapWarnings(timeline),
    ...choiceWarnings,
    ...qualityWarnings(channels, choices),
  ];
}
