import { deleteFile } from "../db/files.ts";
import { markCanceled, markOverdueCanceled } from "../db/studies.ts";
import type { StudyRow } from "../db/study-row.ts";
import { logFault } from "../log.ts";
import type { Edge } from "../settings.ts";
import { sweepStudy } from "../storage/sweep.ts";
import { queueWebhooks } from "../webhooks/outbox.ts";

/** Does now what a finished study calls for. D1 has noted it, so cron makes up for any failure here. */
export async function followUp(edge: Edge, { id, webhook }: StudyRow): Promise<void> {
  const work = [sweepStudy(edge, id), ...(webhook ? [queueWebhooks(edge)] : [])];
  await Promise.all(work.map((task) => task.catch((error) => logFault("follow-up-failed", error))));
}

/** A study that has finished stays as it is. */
export async function cancelStudy(edge: Edge, study: StudyRow): Promise<void> {
  await markCanceled(edge.DB, study.id);
  await followUp(edge, study);
}

/** Cron comes only once a minute, so this is also done wherever a prediction could be seen or worked on. */
export async function cancelOverdue(edge: Edge): Promise<void> {
  for (const study of await markOverdueCanceled(edge.DB)) await followUp(edge, study);
}

/** Once the row is gone nothing can be read or posted, and its trigger has booked a second sweep. */
export async function eraseStudy(edge: Edge, study: StudyRow): Promise<void> {
  if (study.file_id) await deleteFile(edge, study.file_id);
  await edge.DB.prepare("DELETE FROM studies WHERE id = ?").bind(study.id).run();
  await sweepStudy(edge, study.id, study.upload_id);
}
