import { EPOCH_SECONDS, type Heartbeats, type Result, STAGES } from "@sleepgate/schemas";
import { type Cell, toCsv } from "@sleepgate/tables/write";

/** The first epoch whose middle lies at or after a time. */
const epochFrom = (seconds: number): number => Math.ceil(seconds / EPOCH_SECONDS - 0.5);

/** One row an epoch. `stage` is what the sleep figures rest on: the scoring, or else trained weights. */
export function hypnogramCsv({ sleep, staging, model }: Result): string {
  const stages: Cell[] = [];
  for (const { stage, onset, duration } of sleep?.hypnogram ?? []) {
    for (let epoch = epochFrom(onset); epoch < epochFrom(onset + duration); epoch++) stages[epoch] = stage;
  }
  const predicted = model?.weights === "untrained" ? "untrained_output" : "model_stage";
  const rows = Array.from({ length: Math.max(stages.length, staging?.stages.length ?? 0) }, (_, epoch) => [
    epoch + 1,
    epoch * EPOCH_SECONDS,
    EPOCH_SECONDS,
    stages[epoch],
    ...(staging ? [staging.stages[epoch], ...STAGES.map((_, i) => staging.probabilities[epoch]?.[i])] : []),
  ]);
  const modelColumns = staging ? [predicted, ...STAGES.map((stage) => `p_${stage}`)] : [];
  return toCsv(["epoch", "onset", "duration", "stage", ...modelColumns], rows);
}

export function eventsCsv({ breathing, oximetry, scoredEvents }: Result): string {
  const rows: [onset: number, ...Cell[]][] = [];
  for (const { onset, duration, type, desaturation, counted } of breathing?.events ?? []) {
    rows.push([onset, duration, type, "sleepgate", desaturation, null, counted]);
  }
  for (const { onset, duration, counted } of breathing?.arousalHypopneas ?? []) {
    rows.push([onset, duration, "arousal-hypopnea", "sleepgate", null, null, counted]);
  }
  for (const { onset, duration, drop, nadir } of oximetry?.desaturations ?? []) {
    rows.push([onset, duration, "desaturation", "sleepgate", drop, nadir, null]);
  }
  for (const { onset, duration, type } of scoredEvents?.events ?? []) {
    rows.push([onset, duration, type, "scoring", null, null, null]);
  }
  rows.sort(([a], [b]) => a - b);
  return toCsv(["onset", "duration", "type", "source", "spo2_drop", "spo2_nadir", "counted"], rows);
}

/** Numbers alone, as HRV tools read them. With no text to guard, it is spared the cost of `toCsv`. */
export function beatsCsv({ times, normal }: Heartbeats): string {
  return `time,normal\n${Array.from(times, (seconds, i) => `${seconds.toFixed(4)},${normal[i]}\n`).join("")}`;
}

/** Each row names the weights, so that a table of untrained outputs cannot be taken for the model's. */
export function conditionsCsv({ conditions, model }: Result): string {
  return toCsv(
    ["index", "phecode", "name", "category", "applies", "log_hazard", "relative_hazard", "percentile", "weights"],
    (conditions ?? []).map((condition) => [
      condition.index,
      condition.phecode,
      condition.name,
      condition.category,
      condition.applies,
      condition.logHazard,
      condition.relativeHazard,
      condition.percentile,
      model?.weights,
    ]),
  );
}
