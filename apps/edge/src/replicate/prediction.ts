import { isFinished, type Prediction, type PredictionOutput, type Result } from "@sleepgate/schemas";
import { describeStudy, type StudyRow } from "../db/study-row.ts";
import type { WebhookEvent } from "../settings.ts";
import { SECOND } from "../time.ts";

/** A study's `prediction` column. */
export interface PredictionRequest extends Pick<Prediction, "model" | "version" | "input"> {
  /** A webhook has no request to take it from. */
  origin: string;
  /** What the webhook is to be told of. Without them, of the end. */
  events?: string[];
}

/** A study's `outcome` column, which spares a list of predictions from reading their results. */
type Outcome = Pick<PredictionOutput, "prediction" | "note"> | { error: string };

const NOT_A_RANKING =
  "These are the five highest log-hazards. Log-hazards cannot be compared between conditions, " +
  "so this order is not a ranking of risk. For research use only.";

const CAVEATS = {
  released: "",
  custom: "The weights are not the released SleepFM weights. ",
  untrained: "The weights are untrained, so these numbers mean nothing. ",
} as const;

const STATUSES = { uploading: "starting", queued: "starting", running: "processing" } as const;

export function outcomeOf({ conditions, model, warnings }: Result): Outcome {
  if (!conditions || !model) {
    const reason = warnings.find(({ code }) => code === "no-conditions");
    return { error: reason?.message ?? "The model gave no output for this recording." };
  }
  const highest = conditions.toSorted((a, b) => b.logHazard - a.logHazard).slice(0, 5);
  return {
    prediction: highest.map(({ index, logHazard, phecode, name }) => ({
      label_idx: index,
      output: logHazard,
      phecode: phecode ?? "",
      phenotype: name,
    })),
    note: CAVEATS[model.weights] + NOT_A_RANKING,
  };
}

export function describePrediction(row: StudyRow): Prediction {
  const { id, status, error, progress, createdAt, startedAt, finishedAt } = describeStudy(row);
  const { origin, model, version, input }: PredictionRequest = JSON.parse(row.prediction ?? "");
  const outcome: Outcome | null = JSON.parse(row.outcome ?? "null");
  const url = `${origin}/v1/predictions/${id}`;
  const prediction: Prediction = {
    id,
    model,
    version,
    input,
    status: isFinished(status) ? status : STATUSES[status],
    output: null,
    error: error?.message ?? null,
    logs: progress ? `${progress.step}: ${Math.round(100 * progress.fraction)}%\n` : "",
    metrics: row.started_at && row.finished_at ? { predict_time: (row.finished_at - row.started_at) / SECOND } : {},
    source: "api",
    data_removed: false,
    created_at: createdAt,
    started_at: startedAt,
    completed_at: finishedAt,
    urls: { get: url, cancel: `${url}/cancel` },
  };
  if (!outcome) return prediction;
  // The study has its other measures, but a program that wants scores must not take their absence for success.
  if ("error" in outcome) return { ...prediction, status: "failed", error: outcome.error };
  return { ...prediction, output: { ...outcome, result_url: `${origin}/v1/studies/${id}/result` } };
}

/** What a webhook is sent for an event, or null if its filter leaves that out. */
export function webhookPrediction(row: StudyRow, event: WebhookEvent): Prediction | null {
  // However late this one is delivered, a receiver must not take it for the end.
  if (event === "start") {
    return describePrediction({ ...row, status: "queued", outcome: null, started_at: null, finished_at: null });
  }
  const { events = ["completed"] }: PredictionRequest = JSON.parse(row.prediction ?? "");
  const prediction = describePrediction(row);
  const isWanted = events.includes("completed") || (events.includes("output") && prediction.output !== null);
  return isWanted ? prediction : null;
}
