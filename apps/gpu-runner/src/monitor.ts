import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { InputError } from "@sleepgate/edf-core";
import { Counter, Gauge, Histogram, Registry } from "prom-client";

const OUTCOMES = ["succeeded", "refused", "failed", "canceled", "lost", "released"] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** `loading` is a model that is loaded anew, after its process was killed or crashed. */
export type Health = "starting" | "loading" | "ready" | "draining";

/** What /healthz and /metrics say. */
export class Monitor {
  health: () => Health = () => "starting";
  readonly #registry = new Registry();
  readonly jobs = new Counter({
    ...this.#metric("jobs_total", "Attempts, by how they ended"),
    labelNames: ["outcome"],
  });
  readonly held = new Gauge(this.#metric("jobs_held", "Jobs being fetched, analysed or delivered"));
  readonly edgeUp = new Gauge(this.#metric("edge_up", "1 if the edge answered the last claim"));
  readonly recorded = new Counter(this.#metric("recorded_seconds_total", "Length of the recordings analysed"));
  readonly steps = new Histogram({
    ...this.#metric("step_seconds", "Time per step of a job"),
    labelNames: ["step"],
    buckets: [0.25, 0.5, 1, 2, 4, 8, 15, 30, 60, 180, 600, 1800],
  });

  constructor() {
    for (const outcome of OUTCOMES) this.jobs.inc({ outcome }, 0);
  }

  /** An unreachable edge leaves the runner healthy: restarting it would only lose the results that it holds. */
  async listen(port: number, host: string): Promise<AsyncDisposable & { port: number }> {
    const server = createServer(async ({ url = "" }, response) => {
      const [path] = url.split("?");
      if (path === "/metrics") {
        response.setHeader("content-type", this.#registry.contentType).end(await this.#registry.metrics());
      } else if (path === "/healthz") {
        const status = this.health();
        const isHealthy = status === "ready" || status === "draining";
        response.writeHead(isHealthy ? 200 : 503, { "content-type": "application/json" });
        response.end(JSON.stringify({ status }));
      } else response.writeHead(404).end();
    });
    await once(server.listen(port, host), "listening").catch(({ code }) => {
      throw new InputError(
        "cannot-listen",
        `Cannot listen on ${host}:${port} (${code}). Choose another --port or --host.`,
      );
    });
    return {
      port: (server.address() as AddressInfo).port,
      async [Symbol.asyncDispose]() {
        server.close().closeAllConnections();
        await once(server, "close");
      },
    };
  }

  #metric(name: string, help: string): { name: string; help: string; registers: Registry[] } {
    return { name: `sleepgate_runner_${name}`, help, registers: [this.#registry] };
  }
}
