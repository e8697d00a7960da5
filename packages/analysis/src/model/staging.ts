import { EPOCH_SECONDS, STAGES, type Staging, type Warning } from "@sleepgate/schemas";
import { type NightPlan, type Tensor, TOKEN_SECONDS } from "@sleepgate/sleepfm";

/** An epoch that a gap or the chosen range cuts is staged only if most of its tokens are there. */
const LEAST_TOKENS = 4;
const MOSTLY_WAKE = 0.9;

/** The tokens of each 30 s epoch of the recording's own clock that can be staged. */
export function tokensByEpoch({ parts, tokenCounts }: NightPlan): Map<number, number[]> {
  const onsets = tokenCounts.flatMap((count, part) =>
    Array.from({ length: count }, (_, i) => parts[part].onset + i * TOKEN_SECONDS),
  );
  const epochs = Map.groupBy(onsets.keys(), (token) => Math.floor((onsets[token] + TOKEN_SECONDS / 2) / EPOCH_SECONDS));
  return new Map([...epochs].filter(([, tokens]) => tokens.length >= LEAST_TOKENS));
}

/** Averages the tokens' probabilities in each epoch. */
export function stagingOf({ data }: Tensor, plan: NightPlan): Staging {
  const staged = [...tokensByEpoch(plan)];
  const length = (staged.at(-1)?.[0] ?? -1) + 1;
  const staging: Staging = {
    epochSeconds: EPOCH_SECONDS,
    stages: Array(length).fill(null),
    probabilities: Array(length).fill(null),
  };
  for (const [epoch, tokens] of staged) {
    const each = tokens.map((token) => softmax(data.subarray(token * STAGES.length, (token + 1) * STAGES.length)));
    const mean = STAGES.map((_, stage) => each.reduce((sum, row) => sum + row[stage], 0) / each.length);
    staging.stages[epoch] = STAGES[mean.indexOf(Math.max(...mean))];
    staging.probabilities[epoch] = mean.map((share) => Math.round(share * 1e5) / 1e5);
  }
  return staging;
}

function softmax(logits: Float32Array): number[] {
  const top = Math.max(...logits);
  const powers = Array.from(logits, (logit) => Math.exp(logit - top));
  const total = powers.reduce((sum, power) => sum + power);
  return powers.map((power) => power / total);
}

export function wakeWarnings({ stages }: Staging): Warning[] {
  const share = stages.filter((stage) => stage === "W").length / stages.filter(Boolean).length;
  if (!(share >= MOSTLY_WAKE)) return [];
  const message = `${Math.round(100 * share)}% of the night was staged as wake. The model does this on unfamiliar equipment, so check the channels.`;
  return [{ code: "mostly-wake", message }];
}
