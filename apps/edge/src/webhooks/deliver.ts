import { checkAddress, isAllowedHost, StudyEvent } from "@sleepgate/schemas";
import { findStudy } from "../db/studies.ts";
import { describeStudy, type StudyRow } from "../db/study-row.ts";
import { logFault } from "../log.ts";
import { webhookPrediction } from "../replicate/prediction.ts";
import type { Delivery, Edge, WebhookEvent } from "../settings.ts";
import { fromNow, SECOND } from "../time.ts";
import { resolveHost } from "./dns.ts";
import { patienceMs } from "./outbox.ts";
import { signWebhook } from "./signature.ts";
import { USER_AGENT } from "./user-agent.ts";

const MAX_TRIES = 10;
const LONGEST_PAUSE_SECONDS = 12 * 3600;

const THIS_DELIVERY = "study_id = ? AND event = ?";

/** Null when the study's owner has not asked for this event. */
function payloadOf(study: StudyRow, event: WebhookEvent): object | null {
  if (study.prediction) return webhookPrediction(study, event);
  const data = describeStudy(study);
  return StudyEvent.parse({ type: `study.${data.status}`, timestamp: data.finishedAt, data });
}

/** Null once the receiver has it, and otherwise why not. */
async function send(edge: Edge, study: StudyRow, event: WebhookEvent): Promise<string | null> {
  const url = study.webhook;
  const payload = payloadOf(study, event);
  if (!url || !payload) return null;
  const allowedHosts = edge.ALLOWED_HOSTS;
  // The operator's own hosts may be unknown to public DNS.
  if (!isAllowedHost(url, allowedHosts)) {
    const verdict = await checkAddress(url, { allowedHosts, resolve: (name) => resolveHost(edge.DNS_URL, name) });
    if ("refusal" in verdict) return verdict.refusal;
  }
  const body = JSON.stringify(payload);
  const id = event === "start" ? `msg_${study.id}_start` : `msg_${study.id}`;
  const signature = await signWebhook(edge, { account: study.account, id, body });
  const response = await fetch(url, {
    method: "POST",
    body,
    headers: { "content-type": "application/json", ...USER_AGENT, ...signature },
    // A redirect could lead anywhere, and counts as a failure.
    redirect: "manual",
    signal: AbortSignal.timeout(15 * SECOND),
  });
  await response.body?.cancel();
  return response.ok ? null : `it answered ${response.status}`;
}

export async function deliverWebhook(edge: Edge, message: Message<Delivery>): Promise<void> {
  const { studyId, event = "completed" } = message.body;
  const query = edge.DB.prepare(`SELECT failures FROM deliveries WHERE ${THIS_DELIVERY}`).bind(studyId, event);
  const [failures, study] = await Promise.all([query.first<number>("failures"), findStudy(edge.DB, studyId)]);
  if (failures === null || !study) return message.ack();

  // The error's own text could quote the URL.
  const fault = await send(edge, study, event).catch(() => "it could not be reached");
  if (fault) logFault("webhook-failed", `${studyId}, try ${failures + 1} of ${MAX_TRIES}: ${fault}`);
  if (!fault || failures + 1 >= MAX_TRIES) {
    await edge.DB.prepare(`DELETE FROM deliveries WHERE ${THIS_DELIVERY}`).bind(studyId, event).run();
    return message.ack();
  }
  const delaySeconds = Math.ceil(Math.min(LONGEST_PAUSE_SECONDS, edge.RETRY_SECONDS * 3 ** failures));
  await edge.DB.prepare(`UPDATE deliveries SET failures = failures + 1, due_at = ? WHERE ${THIS_DELIVERY}`)
    .bind(fromNow(delaySeconds * SECOND + patienceMs(edge)), studyId, event)
    .run();
  message.retry({ delaySeconds });
}
