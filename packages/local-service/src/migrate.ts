import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@sleepgate/edf-core";
import { getPlatformProxy, unstable_splitSqlQuery } from "wrangler";

interface Database {
  prepare(query: string): { bind(...values: unknown[]): unknown };
  batch(statements: unknown[]): Promise<{ results: { name: string }[] }[]>;
}

const LEDGER = `CREATE TABLE IF NOT EXISTS d1_migrations (
  id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT UNIQUE, applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL)`;

/** As `wrangler d1 migrations apply` does and in its table, without the seconds that a second wrangler takes to load. */
export async function migrate(state: string, databases: unknown, folder: string): Promise<void> {
  const configPath = join(state, "wrangler.d1.json");
  await writeFile(configPath, JSON.stringify({ d1_databases: databases }));
  const persist = { path: join(state, "v3") };
  const { env, dispose } = await getPlatformProxy<{ DB: Database }>({ configPath, persist, remoteBindings: false });
  try {
    const [, ledger] = await env.DB.batch([env.DB.prepare(LEDGER), env.DB.prepare("SELECT name FROM d1_migrations")]);
    const applied = ledger.results.map(({ name }) => name);
    const names = (await readdir(folder)).filter((name) => name.endsWith(".sql")).sort();
    if (applied.some((name) => !names.includes(name))) {
      throw new InputError(
        "bad-state",
        `${state} was written by a newer Sleepgate. Update, or choose another --state.`,
      );
    }
    for (const name of names.filter((name) => !applied.includes(name))) {
      const queries = unstable_splitSqlQuery(await readFile(join(folder, name), "utf8"));
      const record = env.DB.prepare("INSERT INTO d1_migrations (name) VALUES (?)").bind(name);
      await env.DB.batch([...queries.map((query) => env.DB.prepare(query)), record]);
    }
  } finally {
    await dispose();
  }
}
