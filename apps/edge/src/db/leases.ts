import { type Artifact, type JobStats, MAX_ATTEMPTS, type Progress, type StudyError } from "@sleepgate/schemas";
import type { Edge } from "../settings.ts";
import { fromNow, SECOND } from "../time.ts";
import type { StudyRow } from "./study-row.ts";

/** One run of one job. Its id is the hash of the runner's token. */
export interface Attempt {
  studyId: string;
  attemptId: string;
}

/** Every change by a runner is fenced by this, in the statement that makes it. */
const HELD = "id = ?1 AND attempt_id = ?2 AND status = 'running'";

const FRONT_TICKET = `coalesce(
  (SELECT min(ticket) FROM studies WHERE account = study.account AND status = 'queued'), 1) - 1`;

/** With ?3 the error, ?4 the time, ?5 the attempts allowed and ?6 the first pause, which triples for the last attempt. */
const END_ATTEMPT = `UPDATE studies AS study SET error = ?3, ticket = ${FRONT_TICKET},
  status = iif(attempts < ?5, 'queued', 'failed'),
  finished_at = iif(attempts < ?5, NULL, ?4),
  ready_at = ?4 + ?6 * (2 * attempts - 1)`;

const READY = "account = waiting.name AND status = 'queued' AND ready_at <= ?2 AND job_version <= ?4";

/** The account whose last turn is longest ago gives its first study that is ready, of those that the runner knows. */
const CLAIM = `UPDATE studies SET status = 'running', attempts = attempts + 1, attempt_id = ?1,
    started_at = ?2, lease_expires_at = ?3, progress = NULL, error = NULL
  WHERE id = (
    SELECT (SELECT id FROM studies WHERE ${READY} ORDER BY ticket LIMIT 1) AS next
    FROM accounts AS waiting WHERE queued > 0 AND last_turn >= 0 AND next IS NOT NULL ORDER BY last_turn LIMIT 1
  ) AND NOT EXISTS (SELECT 1 FROM studies WHERE attempt_id = ?1 AND status = 'running')
  RETURNING *`;

const SILENT_RUNNER: StudyError = {
  code: "runner-lost",
  message: `The runner stopped answering, and all ${MAX_ATTEMPTS} attempts are used. Submit the study again.`,
  fault: "service",
};

const leaseEnd = (edge: Edge): number => fromNow(edge.LEASE_SECONDS * SECOND);

function endingOf(edge: Edge, error: StudyError): unknown[] {
  const allowed = error.fault === "input" ? 0 : MAX_ATTEMPTS;
  return [JSON.stringify(error), Date.now(), allowed, Math.round(edge.RETRY_SECONDS * SECOND)];
}

export function reapLeases(edge: Edge): D1PreparedStatement {
  const query = edge.DB.prepare(`${END_ATTEMPT} WHERE status = 'running' AND lease_expires_at <= ?4`);
  return query.bind(null, null, ...endingOf(edge, SILENT_RUNNER));
}

/** A repeated claim renews and returns the job that it already has. */
export async function claimStudy(edge: Edge, attemptId: string, jobVersion: number): Promise<StudyRow | null> {
  const repeat = "UPDATE studies SET lease_expires_at = ? WHERE attempt_id = ? AND status = 'running' RETURNING *";
  const [repeated, , claimed] = await edge.DB.batch<StudyRow>([
    edge.DB.prepare(repeat).bind(leaseEnd(edge), attemptId),
    reapLeases(edge),
    edge.DB.prepare(CLAIM).bind(attemptId, Date.now(), leaseEnd(edge), jobVersion),
  ]);
  return repeated.results[0] ?? claimed.results[0] ?? null;
}

function whileHeld(edge: Edge, attempt: Attempt, update: string, ...values: unknown[]): Promise<StudyRow | null> {
  return edge.DB.prepare(`${update} WHERE ${HELD} RETURNING *`)
    .bind(attempt.studyId, attempt.attemptId, ...values)
    .first<StudyRow>();
}

/**
 * A lease that ran out is taken up again while no other runner has claimed the job. After an outage of the edge every
 * lease has run out, and the runners that hold finished results must not have to throw them away.
 */
export function renewLease(edge: Edge, attempt: Attempt, progress?: Progress): Promise<StudyRow | null> {
  return edge.DB.prepare(
    `UPDATE studies SET status = 'running', lease_expires_at = ?3, progress = coalesce(?4, progress), error = NULL
     WHERE id = ?1 AND attempt_id = ?2 AND (status = 'running' OR (status = 'queued' AND error = ?5)) RETURNING *`,
  )
    .bind(
      attempt.studyId,
      attempt.attemptId,
      leaseEnd(edge),
      progress ? JSON.stringify(progress) : null,
      JSON.stringify(SILENT_RUNNER),
    )
    .first<StudyRow>();
}

export function releaseLease(edge: Edge, attempt: Attempt): Promise<StudyRow | null> {
  const update = `UPDATE studies AS study SET status = 'queued', attempts = attempts - 1, ticket = ${FRONT_TICKET}`;
  return whileHeld(edge, attempt, update);
}

export function failAttempt(edge: Edge, attempt: Attempt, error: StudyError): Promise<StudyRow | null> {
  return whileHeld(edge, attempt, END_ATTEMPT, ...endingOf(edge, error));
}

export function markSucceeded(
  edge: Edge,
  attempt: Attempt,
  ending: { artifacts: Artifact[]; outcome: string | null; durationSeconds: number; analysedSeconds: number },
): Promise<StudyRow | null> {
  const { artifacts, outcome, durationSeconds, analysedSeconds } = ending;
  const update = `UPDATE studies SET status = 'succeeded', finished_at = ?3, artifacts = ?4,
    outcome = ?5, duration_seconds = ?6, analysed_seconds = ?7`;
  const values = [Date.now(), JSON.stringify(artifacts), outcome, durationSeconds, analysedSeconds];
  return whileHeld(edge, attempt, update, ...values);
}

export async function readJobStats(db: D1Database): Promise<JobStats> {
  const query = db.prepare("SELECT queued, running, queued + running AS open FROM totals WHERE id = 1");
  return (await query.all<JobStats>()).results[0];
}
