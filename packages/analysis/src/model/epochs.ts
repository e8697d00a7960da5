import type { Channel } from "@sleepgate/schemas";
import type { ModelledNight } from "@sleepgate/scorer";
import type { Study } from "../study.ts";
import type { ModelRun } from "./run.ts";
import { tokensByEpoch } from "./staging.ts";

/** The model's run, epoch by epoch, as a scorer reads it. Null when the model gave nothing. */
export function modelledNight(
  { sections, embeddings }: ModelRun,
  { encoder }: Study,
  channels: Channel[],
): ModelledNight | null {
  const { staging } = sections;
  return staging && encoder && { channels, staging, embeddings, tokensByEpoch: tokensByEpoch(encoder.plan) };
}
