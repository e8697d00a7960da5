import { join } from "node:path";
import { type EdgeOptions, type LocalEdge, startEdge } from "@sleepgate/local-service";
import { ROOT } from "./cli.ts";

export interface TestEdge extends LocalEdge {
  /** What the Worker has logged. */
  logs: string[];
  sql<Row = Record<string, unknown>>(query: string, ...values: unknown[]): Promise<Row[]>;
  /** The keys in R2 and in KV. */
  stored(): Promise<{ objects: string[]; values: string[] }>;
  /** Calls one of the probes in apps/edge/src/probe.fixture.ts. */
  probe<Answer>(name: string, input?: unknown): Promise<Answer>;
}

/** The Worker in real workerd, with no runner and no cron but on request. The same state and port make a restart. */
export async function startTestEdge(
  options: Pick<EdgeOptions, "state" | "vars" | "defaultStreams"> & { port?: number },
): Promise<TestEdge> {
  const logs: string[] = [];
  const main = join(ROOT, "apps/edge/src/probe.fixture.ts");
  const edge = await startEdge({ port: 0, ...options, main, log: (line) => logs.push(line) });
  async function probe<Answer>(name: string, input: unknown = null): Promise<Answer> {
    const response = await fetch(`${edge.url}/probe/${name}`, { method: "POST", body: JSON.stringify(input) });
    if (!response.ok) throw new Error(`The ${name} probe failed: ${await response.text()}`);
    return response.json() as Promise<Answer>;
  }
  return { ...edge, logs, probe, sql: (...query) => probe("sql", query), stored: () => probe("stored") };
}

/** Has SQLite plan every statement that the Worker has prepared so far, and names those that read a whole table. */
export async function tableScans(edge: TestEdge): Promise<{ statements: number; scans: string[] }> {
  const { statements } = await edge.probe<{ statements: string[] }>("seen");
  const scans: string[] = [];
  for (const statement of statements) {
    const plan = await edge.sql<{ detail: string }>(`EXPLAIN QUERY PLAN ${statement.replace(/\?\d*/g, "'1'")}`);
    const steps = plan
      .map(({ detail }) => detail)
      .filter((step) => /^SCAN (?!CONSTANT|json_each|mine)|AUTOMATIC/.test(step));
    if (steps.length > 0) scans.push(`${steps.join(", ")}: ${statement}`);
  }
  return { statements: statements.length, scans };
}
