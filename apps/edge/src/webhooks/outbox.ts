import type { Edge, WebhookEvent } from "../settings.ts";
import { fromNow, SECOND } from "../time.ts";

/** How long the queue has for a message before it is taken to be lost, and cron sends another. */
export function patienceMs(edge: Edge): number {
  return 30 * edge.RETRY_SECONDS * SECOND;
}

/** Hands the deliveries that are due to the queue. A row stays in D1 until its webhook has been answered. */
export async function queueWebhooks(edge: Edge): Promise<void> {
  const { results } = await edge.DB.prepare(
    `UPDATE deliveries SET due_at = ?
     WHERE rowid IN (SELECT rowid FROM deliveries WHERE due_at <= ? ORDER BY due_at LIMIT 100)
     RETURNING study_id AS studyId, event`,
  )
    .bind(fromNow(patienceMs(edge)), Date.now())
    .all<{ studyId: string; event: WebhookEvent }>();
  if (results.length === 0) return;
  await edge.WEBHOOKS.sendBatch(results.map((delivery) => ({ body: { version: 1, ...delivery } })));
}

/** Owes a prediction's webhook its `start`. D1's triggers owe every webhook its `completed`. */
export async function oweStart(edge: Edge, studyId: string): Promise<void> {
  const insert = "INSERT INTO deliveries (study_id, event, due_at) VALUES (?, 'start', ?)";
  await edge.DB.prepare(insert).bind(studyId, Date.now()).run();
}
