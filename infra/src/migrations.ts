import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import * as z from "zod";
import type { Wrangler } from "./wrangler.ts";

/** Wrangler's own record, so that `wrangler d1 migrations list` stays true. */
const LEDGER = `CREATE TABLE IF NOT EXISTS d1_migrations (
  id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT UNIQUE, applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL)`;

const Applied = z.tuple([z.object({ results: z.array(z.object({ name: z.string() })) })]);

interface Migrations {
  database: string;
  /** Where the migrations are. */
  folder: string;
  /** Where their copies may be written. */
  scratch: string;
}

/**
 * Applies the migrations that the database lacks, each whole or not at all. `wrangler d1 migrations apply` would have
 * the server split them at semicolons, which has cut triggers in two, above all at CRLF. An imported file is not split so.
 */
export async function migrate(wrangler: Wrangler, { database, folder, scratch }: Migrations): Promise<void> {
  const execute = (...args: string[]): Promise<string> => wrangler("d1", "execute", database, "--remote", ...args);
  await execute("--command", LEDGER);
  const [{ results }] = Applied.parse(
    JSON.parse(await execute("--json", "--command", "SELECT name FROM d1_migrations")),
  );
  const applied = new Set(results.map(({ name }) => name));
  const missing = (await readdir(folder)).filter((name) => name.endsWith(".sql") && !applied.has(name));

  for (const name of missing.sort()) {
    const sql = (await readFile(join(folder, name), "utf8")).replaceAll("\r\n", "\n");
    const record = `INSERT INTO d1_migrations (name) VALUES ('${name.replaceAll("'", "''")}');`;
    await writeFile(join(scratch, name), `${sql}\n${record}\n`);
    await execute("--yes", "--file", join(scratch, name));
  }
}
