import worker from "./index.ts";
import type { Bindings, Delivery } from "./settings.ts";

/** The real Worker, with a way for tests to look at its storage and to make its surroundings misbehave. */

interface Faults {
  /** Like the real KV at its worst: a write shows late, and a miss is remembered. */
  kvLagMs?: number;
  kvDown?: boolean;
  queueDown?: boolean;
  /** Writes to R2 wait for this long, as that of a large file does. */
  slowWriteMs?: number;
  writesFail?: boolean;
}

let faults: Faults = {};
const visibleAt = new Map<string, number>();
const kvReads = { hits: 0, misses: 0 };
const statements = new Set<string>();

function laggingKv(kv: KVNamespace): Partial<KVNamespace> {
  const hide = (key: string): unknown => visibleAt.set(key, Date.now() + (faults.kvLagMs ?? 0));
  return {
    async put(key: string, value: string) {
      if (faults.kvDown) throw new Error("KV is down");
      hide(key);
      await kv.put(key, value);
    },
    async get(key: string, type: "stream") {
      if (faults.kvDown) throw new Error("KV is down");
      const value = Date.now() < (visibleAt.get(key) ?? 0) ? null : await kv.get(key, type);
      if (value === null && faults.kvLagMs) hide(key);
      kvReads[value === null ? "misses" : "hits"]++;
      return value;
    },
    delete: (key: string) => kv.delete(key),
  } as Partial<KVNamespace>;
}

function falteringR2(bucket: R2Bucket): R2Bucket {
  async function put(...args: Parameters<R2Bucket["put"]>): Promise<R2Object> {
    if (faults.writesFail) throw new Error("R2 is down");
    if (faults.slowWriteMs) await scheduler.wait(faults.slowWriteMs);
    return bucket.put(...args);
  }
  return new Proxy(bucket, { get: (_, name) => (name === "put" ? put : Reflect.get(bucket, name).bind(bucket)) });
}

let wrapped: Bindings | undefined;

function wrap(real: Bindings): Bindings {
  wrapped ??= {
    ...real,
    RESULTS: laggingKv(real.RESULTS),
    STORAGE: falteringR2(real.STORAGE),
    DB: {
      prepare: (query: string) => statements.add(query) && real.DB.prepare(query),
      batch: (batch: D1PreparedStatement[]) => real.DB.batch(batch),
    },
    WEBHOOKS: {
      sendBatch: (batch: []) => (faults.queueDown ? Promise.reject(new Error("Down")) : real.WEBHOOKS.sendBatch(batch)),
    },
  } as Bindings;
  return wrapped;
}

const probes: Record<string, (real: Bindings, input: never) => unknown> = {
  sql: async ({ DB }, [query, ...values]: [string, ...unknown[]]) =>
    (
      await DB.prepare(query)
        .bind(...values)
        .all()
    ).results,
  async stored({ STORAGE, RESULTS }) {
    const objects: string[] = [];
    for (let page = await STORAGE.list(); ; page = await STORAGE.list({ cursor: page.cursor })) {
      objects.push(...page.objects.map(({ key }) => key));
      if (!page.truncated) break;
    }
    const values: string[] = [];
    for (let page = await RESULTS.list(); ; page = await RESULTS.list({ cursor: page.cursor })) {
      values.push(...page.keys.map(({ name }) => name));
      if (page.list_complete) break;
    }
    return { objects, values };
  },
  faults: (_, wanted: Faults) => (faults = wanted),
  seen: () => ({ kvReads, statements: [...statements] }),
  /** One request to the Worker, with other variables. */
  async fetchWith(real, { vars, path }: { vars: object; path: string }) {
    const request = new Request(`http://edge.test${path}`);
    const response = await worker.fetch(request, { ...real, ...vars }, {} as ExecutionContext);
    return { status: response.status, body: await response.json() };
  },
};

export default {
  async fetch(request, real, context) {
    const probe = probes[/^\/probe\/(\w+)$/.exec(new URL(request.url).pathname)?.[1] ?? ""];
    return probe ? Response.json(await probe(real, await request.json())) : worker.fetch(request, wrap(real), context);
  },
  queue: (batch, real) => worker.queue(batch, wrap(real)),
  scheduled: (controller, real) => worker.scheduled(controller, wrap(real)),
} satisfies ExportedHandler<Bindings, Delivery>;
