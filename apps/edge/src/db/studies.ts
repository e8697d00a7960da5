import type { StudyError } from "@sleepgate/schemas";
import type { Edge } from "../settings.ts";
import { type Page, type PageQuery, type Period, readPage } from "./page.ts";
import type { NewStudy, StudyRow } from "./study-row.ts";

/**
 * Accounts take turns, so each other waiting account gets as many turns as this study has ahead of it in its own.
 * Tickets give that number without counting, and overstate it by any studies canceled in between.
 */
const QUEUE_POSITION = `
  SELECT 1 + mine.ahead + (
    SELECT total(min(other.queued, mine.ahead + ((other.last_turn, other.rowid) < (mine.last_turn, mine.place))))
    FROM accounts AS other WHERE other.queued > 0 AND other.last_turn >= 0 AND other.name <> study.account
  ) FROM (
    SELECT last_turn, rowid AS place, min(
      queued - 1, study.ticket - (SELECT min(ticket) FROM studies WHERE account = study.account AND status = 'queued')
    ) AS ahead FROM accounts WHERE name = study.account
  ) AS mine`;

const SELECT = `SELECT *, iif(status = 'queued', (${QUEUE_POSITION}), NULL) AS queue_position FROM studies AS study`;

export function findStudy(db: D1Database, id: string): Promise<StudyRow | null> {
  return db.prepare(`${SELECT} WHERE id = ?`).bind(id).first<StudyRow>();
}

export function findRepeated(db: D1Database, account: string, idempotencyHash: string): Promise<StudyRow | null> {
  const query = db.prepare(`${SELECT} WHERE account = ? AND idempotency_hash = ?`);
  return query.bind(account, idempotencyHash).first<StudyRow>();
}

export function listStudies(db: D1Database, account: string, query: PageQuery): Promise<Page<StudyRow>> {
  return readPage(db, `${SELECT} WHERE account = ?`, account, query);
}

export function listPredictions(db: D1Database, account: string, query: PageQuery & Period): Promise<Page<StudyRow>> {
  return readPage(db, "SELECT * FROM studies WHERE account = ? AND prediction IS NOT NULL", account, query);
}

/** Null when the account's quota is full, or the id or idempotency key is taken. One statement checks and inserts. */
export function insertStudy(
  edge: Edge,
  study: Pick<NewStudy, "id" | "account" | "size" | "options" | "has_scoring" | "job_version"> & Partial<NewStudy>,
): Promise<StudyRow | null> {
  const columns = { ...study, status: "uploading", created_at: Date.now(), touched_at: Date.now() };
  const names = Object.keys(columns);
  return edge.DB.prepare(
    `INSERT INTO studies (${names}) SELECT ${names.map(() => "?")} FROM accounts
     WHERE name = ? AND open_studies < coalesce(max_open_studies, ?) AND open_bytes + ? <= coalesce(max_open_bytes, ?)
     ON CONFLICT DO NOTHING RETURNING *`,
  )
    .bind(
      ...Object.values(columns).map((value) => value ?? null),
      study.account,
      edge.MAX_OPEN_STUDIES,
      study.size,
      edge.MAX_OPEN_BYTES,
    )
    .first<StudyRow>();
}

/** An upload that still asks for URLs is not abandoned. */
export async function touchUpload(db: D1Database, id: string): Promise<void> {
  await db.prepare("UPDATE studies SET touched_at = ? WHERE id = ?").bind(Date.now(), id).run();
}

export async function enqueueStudy(db: D1Database, id: string): Promise<void> {
  await db
    .prepare(
      `UPDATE studies AS study SET status = 'queued', upload_id = NULL, ready_at = 0, ticket = 1 + coalesce(
         (SELECT max(ticket) FROM studies WHERE account = study.account AND status = 'queued'), 0)
       WHERE id = ? AND status = 'uploading'`,
    )
    .bind(id)
    .run();
}

export async function rejectUpload(db: D1Database, id: string, error: StudyError): Promise<void> {
  await db
    .prepare("UPDATE studies SET status = 'failed', error = ?, finished_at = ? WHERE id = ? AND status = 'uploading'")
    .bind(JSON.stringify(error), Date.now(), id)
    .run();
}

export async function markCanceled(db: D1Database, id: string): Promise<void> {
  const query = db.prepare("UPDATE studies SET status = 'canceled', finished_at = ? WHERE id = ? AND is_open");
  await query.bind(Date.now(), id).run();
}

/** Cancels the studies whose deadline has passed, as of that deadline, and returns them. */
export async function markOverdueCanceled(db: D1Database): Promise<StudyRow[]> {
  const query = db.prepare(
    `UPDATE studies SET status = 'canceled', finished_at = cancel_at
     WHERE cancel_at <= ? AND finished_at IS NULL RETURNING *`,
  );
  return (await query.bind(Date.now()).all<StudyRow>()).results;
}
