import type { Study, StudyStatus } from "@sleepgate/schemas";
import { iso, isoOrNull } from "../time.ts";

/** The columns that a study is created with. */
export interface NewStudy {
  id: string;
  account: string;
  size: number;
  duration_seconds: number | null;
  header_hash: string | null;
  header_bytes: number | null;
  source_url: string | null;
  file_id: string | null;
  options: string;
  has_scoring: 0 | 1;
  job_version: number;
  webhook: string | null;
  reference: string | null;
  prediction: string | null;
  idempotency_hash: string | null;
  request_hash: string | null;
  upload_id: string | null;
  cancel_at: number | null;
}

export interface StudyRow extends NewStudy {
  status: StudyStatus;
  attempts: number;
  attempt_id: string | null;
  progress: string | null;
  error: string | null;
  artifacts: string;
  outcome: string | null;
  keeps_recording: 0 | 1;
  created_at: number;
  started_at: number | null;
  finished_at: number | null;
  queue_position?: number | null;
}

export function describeStudy(row: StudyRow): Study {
  return {
    id: row.id,
    status: row.status,
    reference: row.reference,
    size: row.source_url ? null : row.size,
    durationSeconds: row.duration_seconds,
    queuePosition: row.queue_position ?? null,
    progress: row.status === "running" ? JSON.parse(row.progress ?? "null") : null,
    attempts: row.attempts,
    error: row.status === "failed" ? JSON.parse(row.error ?? "null") : null,
    artifacts: JSON.parse(row.artifacts),
    createdAt: iso(row.created_at),
    startedAt: isoOrNull(row.started_at),
    finishedAt: isoOrNull(row.finished_at),
  };
}
