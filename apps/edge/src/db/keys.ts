import type { ApiKey, CreatedKey } from "@sleepgate/schemas";
import { newId, randomHex, sha256 } from "../crypto.ts";
import { iso, isoOrNull, MINUTE } from "../time.ts";

export const KEY_PREFIX = "sg_key_";

interface KeyRow {
  id: string;
  account: string;
  created_at: number;
  last_used_at: number | null;
  revoked_at: number | null;
}

export async function createKey(db: D1Database, account: string): Promise<CreatedKey> {
  const id = newId("key");
  const key = KEY_PREFIX + randomHex(32);
  const now = Date.now();
  await db.batch([
    db.prepare("INSERT OR IGNORE INTO accounts (name) VALUES (?)").bind(account),
    db
      .prepare("INSERT INTO keys (id, hash, account, created_at) VALUES (?, ?, ?, ?)")
      .bind(id, await sha256(key), account, now),
  ]);
  return { id, key, account, createdAt: iso(now), lastUsedAt: null, revokedAt: null };
}

/** Read on every request and never cached, so that a revocation holds at once. */
export async function findKey(db: D1Database, secret: string): Promise<KeyRow | null> {
  const key = await db
    .prepare("SELECT * FROM keys WHERE hash = ? AND revoked_at IS NULL")
    .bind(await sha256(secret))
    .first<KeyRow>();
  // D1 has one writer, which must not be needed for every read.
  if (key && Date.now() - (key.last_used_at ?? 0) > MINUTE) {
    await db.prepare("UPDATE keys SET last_used_at = ? WHERE id = ?").bind(Date.now(), key.id).run();
  }
  return key;
}

export async function listKeys(db: D1Database, account?: string): Promise<ApiKey[]> {
  const query = account
    ? db.prepare("SELECT * FROM keys WHERE account = ? ORDER BY created_at").bind(account)
    : db.prepare("SELECT * FROM keys ORDER BY account, created_at");
  return (await query.all<KeyRow>()).results.map((row) => ({
    id: row.id,
    account: row.account,
    createdAt: iso(row.created_at),
    lastUsedAt: isoOrNull(row.last_used_at),
    revokedAt: isoOrNull(row.revoked_at),
  }));
}

export async function revokeKey(db: D1Database, id: string): Promise<boolean> {
  const query = db.prepare("UPDATE keys SET revoked_at = coalesce(revoked_at, ?) WHERE id = ? RETURNING id");
  return (await query.bind(Date.now(), id).first()) !== null;
}
