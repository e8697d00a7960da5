import { analyze, type Model } from "@sleepgate/analysis";
import { InputError } from "@sleepgate/edf-core";
import type { Progress, Scoring } from "@sleepgate/schemas";
import type { ObservedNight } from "@sleepgate/scorer";
import { completeScoring, scoringWarnings } from "@sleepgate/scoring";
import type { Found } from "../found.ts";
import type { Job } from "../job.ts";
import { openNight, optionsOfNight, withChannels } from "../open-night.ts";
import type { Sidecars } from "../sidecars.ts";

/** What the nights of a fit share. */
export interface Reading {
  job: Pick<Job, "options" | "scorings" | "signal">;
  model: Model | null;
  sidecars: Sidecars;
}

interface Listener {
  onProgress(progress: Progress): void;
  warn(message: string): void;
}

/** A program's stages are not the lab's way of scoring. */
function withoutMachineStages(scoring: Scoring, warn: Listener["warn"]): Scoring {
  if (!scoring.findings?.machineStages) return scoring;
  warn("Its stages come from automatic staging, and are not learnt from.");
  return { ...scoring, stages: [], complete: true, findings: { ...scoring.findings, machineStages: 0 } };
}

/** Analyses a night as any other, and keeps what a scorer learns from. One without a scoring is refused unread. */
export async function observeNight(
  found: Found,
  { job, model, sidecars }: Reading,
  { onProgress, warn }: Listener,
): Promise<{ observed: ObservedNight; sha256: string }> {
  if (found.refusal) throw found.refusal;
  const night = await openNight(found, job.scorings, sidecars);
  try {
    const whole = completeScoring(await night.readScoring(), (await night.edf.timeline()).annotations);
    if (!whole || whole.stages.length + whole.events.length === 0)
      throw new InputError("no-scoring", "It has no scoring.");
    const scoring = withoutMachineStages(whole, warn);
    const channelsFile = await sidecars.ofRecording(found.recordings[0]);
    const options = await withChannels(optionsOfNight(found, job.options), channelsFile, night, warn);
    const { signal } = job;
    const { result, observed } = await analyze(night.edf, { ...options, scoring, model, signal, onProgress });
    // A scoring that was misread, or is another night's, would be learnt as it stands.
    const misfits = result.warnings.filter(({ code }) => code === "scoring-outside-recording");
    for (const { message } of [...scoringWarnings(scoring), ...misfits]) warn(message);
    return { observed, sha256: result.recording.sha256 };
  } finally {
    await night.close();
  }
}
