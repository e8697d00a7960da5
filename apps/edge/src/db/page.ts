import * as z from "zod";

export const PageQuery = z.object({
  cursor: z
    .string()
    .regex(/^\d{1,15}\.\w{1,64}$/, "Expected the cursor of an earlier page")
    .optional(),
  limit: z.coerce.number().int().min(1).max(100).default(50),
});
export type PageQuery = z.infer<typeof PageQuery>;

/** When the rows were created, in milliseconds: at or after the first, and before the second. */
export interface Period {
  fromMs?: number;
  untilMs?: number;
}

export interface Page<Row> {
  rows: Row[];
  nextCursor: string | null;
}

/** An account's rows, newest first. `select` ends in a WHERE clause that takes the account. */
export async function readPage<Row extends { id: string; created_at: number }>(
  db: D1Database,
  select: string,
  account: string,
  { cursor = `${Number.MAX_SAFE_INTEGER}.`, limit, fromMs = 0, untilMs = Number.MAX_SAFE_INTEGER }: PageQuery & Period,
): Promise<Page<Row>> {
  const [createdAt, id] = cursor.split(".");
  const before = Number(createdAt) < untilMs ? [Number(createdAt), id] : [untilMs, ""];
  const { results } = await db
    .prepare(`${select} AND created_at >= ? AND (created_at, id) < (?, ?) ORDER BY created_at DESC, id DESC LIMIT ?`)
    .bind(account, fromMs, ...before, limit + 1)
    .all<Row>();
  const last = results[limit - 1];
  return { rows: results.slice(0, limit), nextCursor: results.length > limit ? `${last.created_at}.${last.id}` : null };
}
