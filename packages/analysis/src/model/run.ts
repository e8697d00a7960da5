import type { ModelInfo } from "@sleepgate/schemas";
import { coverageWarnings } from "../notices.ts";
import type { AnalyzeOptions } from "../options.ts";
import { byModality, type Digest } from "../signals.ts";
import type { Steps } from "../steps.ts";
import type { Study } from "../study.ts";
import { chooseDemographics } from "./demographics.ts";
import { type Inference, infer, noInference } from "./infer.ts";

export interface ModelRun extends Inference {
  /** Null when no model ran. */
  info: ModelInfo | null;
}

/** From each channel's tokens to stages and condition scores, or the reason why there are none. */
export async function runModel(
  digests: Digest[],
  { edf, encoder, stretches }: Study,
  options: AnalyzeOptions,
  steps: Steps,
): Promise<ModelRun> {
  if (!encoder) {
    const reason = options.only === "measures" ? "only the measures were asked for" : "no model was run";
    return { ...noInference(reason), info: null };
  }
  const { model, plan } = encoder;
  const { cohort } = options;
  const { demographics, warnings: personWarnings } = chooseDemographics(model, edf.header, options);
  const tokens = byModality(digests, "tokens");
  const recordedSeconds = stretches.reduce((sum, { duration }) => sum + duration, 0);
  const inference = await infer({ model, plan, tokens, recordedSeconds, demographics, cohort }, steps);

  // What the model went without matters only if it gave anything.
  const channels = digests.map(({ channel }) => channel);
  const inputWarnings = inference.stageLogits ? [...coverageWarnings(channels), ...personWarnings] : [];
  const { id, weights, provider } = model;
  return {
    ...inference,
    info: { id, weights, provider, demographics, cohortSize: cohort?.size ?? null },
    warnings: [...model.warnings, ...inputWarnings, ...inference.warnings],
  };
}
