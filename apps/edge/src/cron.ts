import { forgetPastVisitors } from "./access/public-tier.ts";
import { deleteFile } from "./db/files.ts";
import { reapLeases } from "./db/leases.ts";
import type { StudyRow } from "./db/study-row.ts";
import { forgetExpiredTokens } from "./db/tokens.ts";
import { logFault } from "./log.ts";
import { queueWithCopy } from "./replicate/copy.ts";
import type { Edge } from "./settings.ts";
import { recordingKey, scoringKey } from "./storage/layout.ts";
import { sweepStudy } from "./storage/sweep.ts";
import { cancelOverdue, eraseStudy } from "./studies/ending.ts";
import { DAY, fromNow, HOUR, MINUTE, SECOND } from "./time.ts";
import { queueWebhooks } from "./webhooks/outbox.ts";

/** Rows for each chore in one run, which keeps it within a Worker's allowance of calls. */
const BATCH = 100;

async function due<Row = { id: string }>(edge: Edge, select: string, before: number): Promise<Row[]> {
  return (await edge.DB.prepare(`${select} LIMIT ${BATCH}`).bind(before).all<Row>()).results;
}

async function removeAbandonedUploads(edge: Edge): Promise<void> {
  const remove = `DELETE FROM studies WHERE status = 'uploading' AND touched_at <= ?
    RETURNING id, upload_id AS uploadId`;
  const removed = await due<{ id: string; uploadId: string }>(edge, remove, fromNow(-edge.UPLOAD_HOURS * HOUR));
  for (const { id, uploadId } of removed) await sweepStudy(edge, id, uploadId);
}

/** Cloudflare lets a copy go on for 30 s after its request has been answered, so one that is older has broken off. */
async function finishCopies(edge: Edge): Promise<void> {
  const select = "SELECT * FROM studies WHERE status = 'uploading' AND file_id IS NOT NULL AND touched_at <= ?";
  for (const study of await due<StudyRow & { file_id: string }>(edge, select, fromNow(-2 * MINUTE))) {
    await queueWithCopy(edge, study, study.file_id);
  }
}

async function removeOldRecordings(edge: Edge): Promise<void> {
  const select = "SELECT id FROM studies WHERE keeps_recording = 1 AND finished_at <= ?";
  const ids = (await due(edge, select, fromNow(-edge.RECORDING_DAYS * DAY))).map(({ id }) => id);
  if (ids.length === 0) return;
  await edge.STORAGE.delete(ids.flatMap((id) => [recordingKey(id), scoringKey(id)]));
  const update = edge.DB.prepare("UPDATE studies SET keeps_recording = 0 WHERE id = ?");
  await edge.DB.batch(ids.map((id) => update.bind(id)));
}

async function removeOldResults(edge: Edge): Promise<void> {
  if (edge.RESULT_DAYS === undefined) return;
  const select = "SELECT * FROM studies WHERE finished_at <= ?";
  for (const study of await due<StudyRow>(edge, select, fromNow(-edge.RESULT_DAYS * DAY)))
    await eraseStudy(edge, study);
}

async function removeOldFiles(edge: Edge): Promise<void> {
  for (const { id } of await due(edge, "SELECT id FROM files WHERE expires_at <= ?", Date.now())) {
    await deleteFile(edge, id);
  }
}

/** A runner's signed URLs outlive its lease, so storage is swept again once they have expired and had time to finish. */
async function sweepAgain(edge: Edge): Promise<void> {
  const select = "SELECT study_id AS id, upload_id AS uploadId, noted_at AS notedAt FROM sweeps WHERE noted_at <= ?";
  type Sweep = { id: string; uploadId: string | null; notedAt: number };
  for (const { id, uploadId, notedAt } of await due<Sweep>(edge, select, fromNow(-2 * edge.URL_SECONDS * SECOND))) {
    await sweepStudy(edge, id, uploadId);
    await edge.DB.prepare("DELETE FROM sweeps WHERE study_id = ? AND noted_at = ?").bind(id, notedAt).run();
  }
}

/** One chore that fails holds up no other, and is tried again in the next run. */
export async function runChores(edge: Edge): Promise<void> {
  const chores = [
    () => cancelOverdue(edge),
    () => reapLeases(edge).run(),
    () => queueWebhooks(edge),
    () => removeAbandonedUploads(edge),
    () => removeOldRecordings(edge),
    () => removeOldFiles(edge),
    () => sweepAgain(edge),
    () => forgetExpiredTokens(edge.DB),
    () => forgetPastVisitors(edge.DB),
    () => finishCopies(edge),
    () => removeOldResults(edge),
  ];
  for (const chore of chores) await chore().catch((error) => logFault("chore-failed", error));
}
