import { createHash, randomUUID } from "node:crypto";
import { DatabaseSync } from "node:sqlite";
import { buffer } from "node:stream/consumers";
import { type Loopback, serveLoopback } from "../../test/support/loopback.ts";

export interface Binding {
  type: string;
  name: string;
  text?: string;
  [field: string]: unknown;
}

interface Metadata {
  bindings: Binding[];
  keep_bindings?: string[];
  compatibility_flags?: string[];
  observability?: object;
}

/** As much of Cloudflare's API as wrangler calls in a deployment, for one account. */
export class FakeCloudflare {
  readonly databases: { uuid: string; name: string }[] = [];
  readonly namespaces: { id: string; title: string }[] = [];
  readonly queues: { queue_id: string; queue_name: string; consumers: object[]; producers: object[] }[] = [];
  readonly buckets = new Map<string, Record<string, unknown>>();
  readonly d1 = new DatabaseSync(":memory:");
  readonly requests: string[] = [];
  /** The Worker's, once it is deployed. */
  bindings?: Binding[];
  flags?: string[];
  observability?: object;
  /** Whether the Worker, and its earlier versions, are served at workers.dev. */
  subdomain?: object;
  /** Requests that match are refused. */
  refused?: RegExp;
  /** The SQL files that were uploaded for an import. */
  readonly imports: string[] = [];

  listen(): Promise<Loopback> {
    return serveLoopback(async (request, response) => {
      const { pathname, searchParams } = new URL(request.url ?? "", "http://127.0.0.1");
      const route = `${request.method} ${pathname.replace(/^\/accounts\/\w+/, "")}`;
      const body = new Response(await buffer(request), {
        headers: { "content-type": request.headers["content-type"] ?? "" },
      });
      this.requests.push(route);
      if (route === "PUT /import") {
        const sql = await body.text();
        this.imports.push(sql);
        return void response.writeHead(200, { etag: `"${createHash("md5").update(sql).digest("hex")}"` }).end();
      }
      const answer = this.refused?.test(route)
        ? 10_042
        : await this.#answer(route, body, `http://${request.headers.host}`);
      const result = Number(searchParams.get("page")) > 1 ? [] : answer;
      const errors = typeof result === "number" ? [{ code: result, message: `Refused: ${route}` }] : [];
      response.writeHead(errors.length > 0 ? 404 : 200, { "content-type": "application/json" });
      response.end(JSON.stringify({ success: errors.length === 0, errors, messages: [], result }));
    });
  }

  /** A number is an error code. */
  async #answer(route: string, body: Response, origin: string): Promise<unknown> {
    const is = (pattern: string): boolean => new RegExp(`^${pattern}$`).test(route);
    if (is("GET /d1/database")) return this.databases;
    if (is("POST /d1/database")) return added(this.databases, { ...(await body.json()), uuid: randomUUID() });
    if (is("GET /d1/database/[^/]+")) return this.databases[0];
    if (is("POST /d1/database/.+/query")) return this.#query((await body.json()).sql);
    if (is("POST /d1/database/.+/import")) {
      const { action } = await body.json();
      return action === "init" ? { upload_url: `${origin}/import`, filename: "import.sql" } : this.#ingest();
    }
    if (is("GET /storage/kv/namespaces")) return this.namespaces;
    if (is("POST /storage/kv/namespaces")) return added(this.namespaces, { ...(await body.json()), id: randomUUID() });
    if (is("GET /queues")) return this.queues;
    if (is("POST /queues"))
      return added(this.queues, { ...(await body.json()), queue_id: "queue", consumers: [], producers: [] });
    if (is("(POST|PUT) /queues/.+")) return {};
    if (is("POST /r2/buckets")) return this.buckets.set((await body.json()).name, {});
    if (is("(GET|PUT) /r2/buckets/.+")) {
      const [, , , name, rules] = route.split("/");
      const bucket = this.buckets.get(name);
      if (bucket && is("PUT .+")) bucket[rules] = await body.json();
      return bucket ? { name, rules: [] } : 10_006;
    }
    if (is("(PUT /workers/scripts/[^/]+|POST .+/versions)")) return this.#upload(await body.formData());
    if (is("POST .+/assets-upload-session")) return { jwt: "assets", buckets: [] };
    if (is("GET /workers/subdomain")) return { subdomain: "lab" };
    if (!is("\\w+ /workers/.+")) return 7003;
    if (!this.bindings) return 10_007;
    if (is("POST .+/subdomain")) this.subdomain = await body.json();
    if (is("GET .+/secrets"))
      return this.bindings.filter(({ type }) => type === "secret_text").map(({ name }) => ({ name }));
    if (is("GET .+/versions/.+")) return { resources: { bindings: this.bindings } };
    if (is("GET /workers/services/[^/]+"))
      return { default_environment: { script: { last_deployed_from: "wrangler" } } };
    return { bindings: this.bindings, deployments: [], subdomain: { enabled: true } };
  }

  /** Splits at every semicolon, as the real route has been reported to do inside a trigger. */
  #query(sql: string): object[] | number {
    const statements = sql.split(";").filter((statement) => statement.trim());
    try {
      return statements.map((statement) => ({ success: true, meta: {}, results: this.d1.prepare(statement).all() }));
    } catch {
      return 7500;
    }
  }

  #ingest(): object {
    this.d1.exec(`BEGIN; ${this.imports.at(-1)} COMMIT;`);
    return { success: true, status: "complete", messages: [], result: { meta: { duration: 0 } } };
  }

  #upload(form: FormData): object {
    const metadata: Metadata = JSON.parse(String(form.get("metadata")));
    const { bindings, keep_bindings: kept = [] } = metadata;
    this.observability = metadata.observability;
    this.flags = metadata.compatibility_flags;
    const earlier = this.bindings?.filter(
      ({ type, name }) => kept.includes(type) && !bindings.some((each) => each.name === name),
    );
    const resolved = bindings.map(
      (each) => (each.type === "inherit" && this.bindings?.find(({ name }) => name === each.name)) || each,
    );
    this.bindings = [...(earlier ?? []), ...resolved];
    return { id: randomUUID(), deployment_id: randomUUID(), resources: { script: {} } };
  }
}

function added<T>(list: T[], item: T): T {
  list.push(item);
  return item;
}
