import { enqueueStudy, rejectUpload } from "../db/studies.ts";
import type { StudyRow } from "../db/study-row.ts";
import type { Edge } from "../settings.ts";
import { fileKey, recordingKey } from "../storage/layout.ts";
import { followUp } from "../studies/ending.ts";

/**
 * Gives a prediction its own copy of an uploaded file, so that neither's deletion or expiry breaks the other, and queues
 * it. Safe to repeat: cron does so for a copy that broke off.
 */
export async function queueWithCopy(edge: Edge, study: StudyRow, fileId: string): Promise<void> {
  const stored = await edge.STORAGE.get(fileKey(fileId));
  if (stored) {
    await edge.STORAGE.put(recordingKey(study.id), stored.body);
    await enqueueStudy(edge.DB, study.id);
  } else {
    const message = "The uploaded file was deleted, or expired, before it could be read. Upload it again.";
    await rejectUpload(edge.DB, study.id, { code: "not-found", message, fault: "input" });
  }
  // It may also have been canceled, and swept, during the copy.
  await followUp(edge, study);
}
