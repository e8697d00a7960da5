import { isFinished, type Prediction } from "@sleepgate/schemas";
import { findStudy } from "../db/studies.ts";
import { notFound } from "../http/problem.ts";
import type { Edge } from "../settings.ts";
import { cancelOverdue } from "../studies/ending.ts";
import { SECOND } from "../time.ts";
import { describePrediction } from "./prediction.ts";

const MAX_WAIT_SECONDS = 60;
const POLL_MS = 250;
/** Replicate's Python client hangs up half a second after the wait, and never repeats a POST. */
const MOST_MARGIN_MS = 2 * SECOND;
const MARGIN_SHARE = 0.5;

/** When to answer a request with this `Prefer` header, leaving time for the answer's way back. Null if it does not wait. */
export function deadlineOf(prefer: string | undefined, arrivalMs: number): number | null {
  const wish = /\bwait\b(?:=(\d+))?/.exec(prefer ?? "");
  if (!wish) return null;
  const waitMs = Math.min(MAX_WAIT_SECONDS, Number(wish[1] ?? MAX_WAIT_SECONDS)) * SECOND;
  return arrivalMs + waitMs - Math.min(MOST_MARGIN_MS, MARGIN_SHARE * waitMs);
}

/** The prediction once it has finished, or as it stands at the deadline. */
export async function waitForPrediction(edge: Edge, id: string, deadlineMs: number): Promise<Prediction> {
  for (;;) {
    const study = await findStudy(edge.DB, id);
    if (!study) throw notFound("prediction");
    if (isFinished(study.status)) return describePrediction(study);
    if (study.cancel_at && study.cancel_at <= Date.now()) await cancelOverdue(edge);
    // Replicate's clients take any other status here, "processing" included, to mean that the output is ready.
    if (Date.now() >= deadlineMs) return { ...describePrediction(study), status: "starting" };
    await scheduler.wait(Math.min(POLL_MS, deadlineMs - Date.now()));
  }
}
