import {
  EPOCH_SECONDS,
  type Heartbeats,
  type Result,
  type SleepCycles,
  type SlowWave,
  type Spindle,
  STAGES,
  type Waves,
} from "@sleepgate/schemas";
import { type Cell, toCsv } from "@sleepgate/tables/write";

/** The first epoch whose middle lies at or after a time. */
const epochFrom = (seconds: number): number => Math.ceil(seconds / EPOCH_SECONDS - 0.5);

function cycleNumberAt({ cycles }: SleepCycles, seconds: number): number | null {
  const index = cycles.findIndex(({ onset, duration }) => seconds >= onset && seconds < onset + duration);
  return index < 0 ? null : index + 1;
}

/** One row an epoch. `stage` is what the sleep figures rest on: the scoring, a scorer, or trained weights. */
export function hypnogramCsv({ sleep, staging, model, sleepCycles, learned }: Result): string {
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
    ...(sleepCycles ? [cycleNumberAt(sleepCycles, (epoch + 0.5) * EPOCH_SECONDS)] : []),
    ...(learned?.staging ? [learned.staging.stages[epoch]] : []),
  ]);
  const modelColumns = staging ? [predicted, ...STAGES.map((stage) => `p_${stage}`)] : [];
  const lastColumns = [...(sleepCycles ? ["cycle"] : []), ...(learned?.staging ? ["learned_stage"] : [])];
  return toCsv(["epoch", "onset", "duration", "stage", ...modelColumns, ...lastColumns], rows);
}

export function eventsCsv({ breathing, oximetry, scoredEvents, arousals, legMovements, learned }: Result): string {
  const rows: [onset: number, ...Cell[]][] = [];
  for (const { onset, duration, type, desaturation, counted } of breathing?.events ?? []) {
    rows.push([onset, duration, type, "sleepgate", desaturation, null, counted]);
  }
  for (const { onset, duration, type, counted } of breathing?.arousalHypopneas ?? []) {
    rows.push([onset, duration, `arousal-${type}`, "sleepgate", null, null, counted]);
  }
  for (const { onset, duration, drop, nadir } of oximetry?.desaturations ?? []) {
    rows.push([onset, duration, "desaturation", "sleepgate", drop, nadir, null]);
  }
  for (const { onset, duration, cause } of arousals?.events ?? []) {
    rows.push([onset, duration, "arousal", "sleepgate", null, null, true, cause]);
  }
  for (const { onset, duration, counted, periodic } of legMovements?.events ?? []) {
    rows.push([onset, duration, "limb-movement", "sleepgate", null, null, counted, null, periodic]);
  }
  for (const { onset, duration, type } of [
    ...(learned?.breathing?.events ?? []),
    ...(learned?.arousals?.events ?? []),
  ]) {
    rows.push([onset, duration, type, "learned", null, null, true]);
  }
  for (const { onset, duration, type } of scoredEvents?.events ?? []) {
    rows.push([onset, duration, type, "scoring"]);
  }
  rows.sort(([a], [b]) => a - b);
  const header = ["onset", "duration", "type", "source", "spo2_drop", "spo2_nadir", "counted", "cause", "periodic"];
  return toCsv(
    header,
    rows.map((row) => header.map((_, column) => row[column])),
  );
}

const WAVE_COLUMNS = ["onset", "duration", "channel", "stage", "amplitude_uv"];

function waveCells({ onset, duration, channel, stage, amplitudeMicrovolts }: Spindle | SlowWave): Cell[] {
  return [onset, duration, channel, stage, amplitudeMicrovolts];
}

export function spindlesCsv({ spindles }: Waves): string {
  const rows = spindles.map((spindle) => [...waveCells(spindle), spindle.frequencyHz]);
  return toCsv([...WAVE_COLUMNS, "frequency_hz"], rows);
}

export function slowWavesCsv({ slowWaves }: Waves): string {
  const rows = slowWaves.map((wave) => [...waveCells(wave), wave.slopeMicrovoltsPerSecond]);
  return toCsv([...WAVE_COLUMNS, "slope_uv_per_s"], rows);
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
