// npm run bench:edge
import assert from "node:assert/strict";
import { mkdtempDisposableSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { createClient } from "@sleepgate/client";
import { encodeEdf, headerSize, synthesizeStudy } from "@sleepgate/edf-core";
import { startTestEdge, type TestEdge, tableScans } from "../support/stack.ts";

const SIZES = [1000, 100_000];
const ACCOUNTS = 20;
const ROUNDS = 10;
const REQUESTS = 48;
const CONCURRENCY = 8;
const MAX_SLOWDOWN = 1.5;

interface Subject {
  edge: TestEdge;
  keys: string[];
  size: number;
}

const night = await encodeEdf(synthesizeStudy({ minutes: 1 }));
const declaration = {
  header: Buffer.from(night.subarray(0, headerSize(night))).toString("base64"),
  size: night.length,
};

/** Half of the studies are finished, and half are queued, so that the queue grows with the table. */
async function populate(edge: TestEdge, size: number): Promise<Subject> {
  const admin = createClient({ url: edge.url, key: edge.adminKey });
  const keys: string[] = [];
  for (let account = 0; account < ACCOUNTS; account++) keys.push((await admin.keys.create(`lab-${account}`)).key);
  await edge.sql(
    `WITH RECURSIVE numbers (n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM numbers WHERE n + 1 < ${size})
     INSERT INTO studies (id, account, status, size, options, has_scoring, ticket, ready_at, created_at, touched_at)
     SELECT 'seed_' || n, 'lab-' || (n % ${ACCOUNTS}), iif(n < ${size / 2}, 'queued', 'succeeded'), 1000, '{}', 0,
       n / ${ACCOUNTS}, 0, n, n FROM numbers`,
  );
  return { edge, keys, size };
}

async function send(url: string, key: string, status: number, body?: object): Promise<void> {
  const headers = { authorization: `Bearer ${key}`, "idempotency-key": crypto.randomUUID() };
  const response = await fetch(url, { method: body ? "POST" : "GET", headers, body: body && JSON.stringify(body) });
  assert.equal(response.status, status, await response.text());
}

const OPERATIONS: Record<string, (subject: Subject, turn: number) => Promise<void>> = {
  create: ({ edge, keys }, turn) => send(`${edge.url}/v1/studies`, keys[turn % ACCOUNTS], 201, declaration),
  // Of queued studies, whose place in the queue makes them the dearest to describe.
  status({ edge, keys, size }, turn) {
    const n = (turn * 7919) % (size / 2);
    return send(`${edge.url}/v1/studies/seed_${n}`, keys[n % ACCOUNTS], 200);
  },
  claim: ({ edge }) => send(`${edge.url}/v1/jobs/claim`, edge.runnerKey, 200, { token: crypto.randomUUID() }),
};

let turns = 0;

/** One request at a time for latency, then several for throughput. The table is then put back to its size. */
async function round(subject: Subject, name: string): Promise<{ latenciesMs: number[]; perSecond: number }> {
  const latenciesMs: number[] = [];
  for (let sent = 0; sent < REQUESTS; sent++) {
    const start = performance.now();
    await OPERATIONS[name](subject, turns++);
    latenciesMs.push(performance.now() - start);
  }
  const start = performance.now();
  await Promise.all(
    Array.from({ length: CONCURRENCY }, async () => {
      for (let sent = 0; sent < REQUESTS / CONCURRENCY; sent++) await OPERATIONS[name](subject, turns++);
    }),
  );
  const perSecond = REQUESTS / ((performance.now() - start) / 1000);
  await subject.edge.sql("DELETE FROM studies WHERE status = 'uploading'");
  await subject.edge.sql("UPDATE studies SET status = 'queued', attempts = 0 WHERE status = 'running'");
  return { latenciesMs, perSecond };
}

const quantile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.floor(share * values.length)];

using folder = mkdtempDisposableSync(join(tmpdir(), "sleepgate-bench-"));
await using running = new AsyncDisposableStack();
const subjects: Subject[] = [];
for (const size of SIZES) {
  const edge = await startTestEdge({ state: join(folder.path, String(size)), vars: { MAX_OPEN_STUDIES: "100000" } });
  running.defer(edge.stop);
  subjects.push(await populate(edge, size));
}

console.log(`${availableParallelism()} cores of ${cpus()[0].model}; local workerd, D1 and R2\n`);
console.log(`| Request | Studies | Median ms | 95th percentile ms | Per second, ${CONCURRENCY} at once | Slowdown |`);
console.log("|---|--:|--:|--:|--:|--:|");
const faults: string[] = [];
for (const name of Object.keys(OPERATIONS)) {
  // The sizes alternate, so that a change in the machine's load falls on both. The first round warms up.
  const rounds = subjects.map((): Awaited<ReturnType<typeof round>>[] => []);
  for (let done = 0; done <= ROUNDS; done++) {
    for (const [i, subject] of subjects.entries()) rounds[i].push(await round(subject, name));
  }
  const figures = rounds.map(([, ...measured]) => {
    const latencies = measured.flatMap(({ latenciesMs }) => latenciesMs);
    const rates = measured.map(({ perSecond }) => perSecond);
    return { median: quantile(latencies, 0.5), tail: quantile(latencies, 0.95), rate: quantile(rates, 0.5) };
  });
  for (const [i, { median, tail, rate }] of figures.entries()) {
    const slowdown = Math.max(median / figures[0].median, figures[0].rate / rate);
    const cells = [SIZES[i].toLocaleString("en"), median.toFixed(1), tail.toFixed(1), rate.toFixed(0)];
    console.log(`| ${name} | ${cells.join(" | ")} | ${i > 0 ? slowdown.toFixed(2) : ""} |`);
    if (slowdown > MAX_SLOWDOWN) faults.push(`${name} is more than ${MAX_SLOWDOWN} times slower at the larger size`);
  }
}
const { statements, scans } = await tableScans(subjects[1].edge);
console.log(`\n${scans.length} of ${statements} statements scan a table.`);
for (const fault of [...faults, ...scans]) console.error(fault);
process.exitCode = faults.length + scans.length > 0 ? 1 : 0;
