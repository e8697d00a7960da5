import type { Sex } from "@sleepgate/schemas";
import { newId } from "../crypto.ts";
import { notFound } from "../http/problem.ts";
import type { Edge } from "../settings.ts";
import { fileKey } from "../storage/layout.ts";
import { fromNow, HOUR } from "../time.ts";
import { type Page, type PageQuery, readPage } from "./page.ts";

export interface FileFacts {
  size: number;
  duration_seconds: number;
  age: number | null;
  sex: Sex | null;
  /** Of the bytes as they were sent. Files from before these were kept have none. */
  sha256: string | null;
  md5: string | null;
}

export interface FileRow extends FileFacts {
  id: string;
  created_at: number;
  expires_at: number;
}

const STORED = "SELECT * FROM files WHERE account = ? AND size IS NOT NULL";

/** The row comes before the bytes, so that cron finds whatever a broken upload leaves. */
export async function reserveFile(edge: Edge, account: string): Promise<string> {
  const id = newId("file");
  await edge.DB.prepare("INSERT INTO files (id, account, created_at, expires_at) VALUES (?, ?, ?, ?)")
    .bind(id, account, Date.now(), fromNow(edge.UPLOAD_HOURS * HOUR))
    .run();
  return id;
}

/** Null when the account's quota has no room for it. */
export function recordFile(edge: Edge, id: string, facts: FileFacts): Promise<FileRow | null> {
  return edge.DB.prepare(
    `UPDATE files SET size = ?2, duration_seconds = ?3, age = ?4, sex = ?5, sha256 = ?7, md5 = ?8 WHERE id = ?1
       AND (SELECT open_bytes + ?2 <= coalesce(max_open_bytes, ?6) FROM accounts WHERE name = files.account)
     RETURNING *`,
  )
    .bind(id, facts.size, facts.duration_seconds, facts.age, facts.sex, edge.MAX_OPEN_BYTES, facts.sha256, facts.md5)
    .first<FileRow>();
}

export async function ownedFile(db: D1Database, account: string, id: string): Promise<FileRow> {
  const file = await db.prepare(`${STORED} AND id = ?`).bind(account, id).first<FileRow>();
  if (!file) throw notFound("file");
  return file;
}

export function listFiles(db: D1Database, account: string, query: PageQuery): Promise<Page<FileRow>> {
  return readPage(db, STORED, account, query);
}

export async function deleteFile(edge: Edge, id: string): Promise<void> {
  await edge.STORAGE.delete(fileKey(id));
  await edge.DB.prepare("DELETE FROM files WHERE id = ?").bind(id).run();
}
