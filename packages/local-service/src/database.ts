import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@sleepgate/edf-core";
import { getPlatformProxy, unstable_splitSqlQuery } from "wrangler";

/** As much of D1 as is used here. */
interface D1 {
  prepare(query: string): { bind(...values: unknown[]): unknown };
  batch(statements: unknown[]): Promise<{ results: { name: string }[] }[]>;
}

const LEDGER = `CREATE TABLE IF NOT EXISTS d1_migrations (
  id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT UNIQUE, applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL)`;

/** The state folder's D1, opened before the Worker starts. */
export class LocalDatabase implements AsyncDisposable {
  readonly #d1: D1;
  readonly #state: string;
  readonly #dispose: () => Promise<void>;

  private constructor(d1: D1, state: string, dispose: () => Promise<void>) {
    this.#d1 = d1;
    this.#state = state;
    this.#dispose = dispose;
  }

  /** `databases` is the `d1_databases` of the Worker's configuration. */
  static async open(state: string, databases: unknown): Promise<LocalDatabase> {
    const configPath = join(state, "wrangler.d1.json");
    await writeFile(configPath, JSON.stringify({ d1_databases: databases }));
    const persist = { path: join(state, "v3") };
    const { env, dispose } = await getPlatformProxy<{ DB: D1 }>({ configPath, persist, remoteBindings: false });
    return new LocalDatabase(env.DB, state, dispose);
  }

  /** As `wrangler d1 migrations apply` does and in its table, without the seconds that a second wrangler takes to load. */
  async migrate(folder: string): Promise<void> {
    const d1 = this.#d1;
    const [, ledger] = await d1.batch([d1.prepare(LEDGER), d1.prepare("SELECT name FROM d1_migrations")]);
    const applied = ledger.results.map(({ name }) => name);
    const names = (await readdir(folder)).filter((name) => name.endsWith(".sql")).sort();
    if (applied.some((name) => !names.includes(name))) {
      const message = `${this.#state} was written by a newer Sleepgate. Update, or choose another --state.`;
      throw new InputError("bad-state", message);
    }
    for (const name of names.filter((name) => !applied.includes(name))) {
      const sql = await readFile(join(folder, name), "utf8");
      const queries = unstable_splitSqlQuery(sql.replaceAll("\r\n", "\n"));
      const record = d1.prepare("INSERT INTO d1_migrations (name) VALUES (?)").bind(name);
      await d1.batch([...queries.map((query) => d1.prepare(query)), record]);
    }
  }

  /** Hands back every job that is leased, as its runner would have done had it stopped in good order. */
  async releaseLeases(): Promise<void> {
    const release = "UPDATE studies SET status = 'queued', attempts = attempts - 1 WHERE status = 'running'";
    await this.#d1.batch([this.#d1.prepare(release)]);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#dispose();
  }
}
