import { tmpdir } from "node:os";
import { InputError } from "@sleepgate/edf-core";
import { Analyst } from "./analyst.ts";
import type { Attempt, Context } from "./attempt.ts";
import { claimJobs } from "./claims.ts";
import { Disk } from "./disk.ts";
import { Edge } from "./edge.ts";
import { Monitor } from "./monitor.ts";
import { DEFAULTS, type Log, type RunnerOptions } from "./settings.ts";
import { openWorkspace } from "./workspace.ts";

export interface Runner {
  /** Where /healthz and /metrics are served. */
  port?: number;
  /** Settles when the runner has stopped. Rejects if it stopped itself: its key was refused, or the model broke. */
  done: Promise<void>;
  /** Finishes the analysis under way, and hands back other jobs. After `drainSeconds` it hands that one back too. */
  stop(options?: { drainSeconds?: number }): Promise<void>;
}

/** Resolves once the model is warm. */
export async function startRunner(options: RunnerOptions): Promise<Runner> {
  const { url, key, modelFolder, device, threads, cohort, heads, scorer, port, workDir = tmpdir() } = options;
  const { host = DEFAULTS.host, pollSeconds = DEFAULTS.pollSeconds, jobSeconds = DEFAULTS.jobSeconds } = options;
  if (!/^https?:$/.test(URL.parse(url)?.protocol ?? "")) {
    throw new InputError("bad-url", "The service's URL must begin with https:// or http://.");
  }
  if (!/^[!-~]+$/.test(key.trim()))
    throw new InputError("bad-key", "The runner key is empty or holds spaces. Copy it again.");
  const log: Log = (level, event, fields) => options.log?.({ time: new Date().toISOString(), level, event, ...fields });

  await using starting = new AsyncDisposableStack();
  const monitor = new Monitor();
  const server = port === undefined ? undefined : starting.use(await monitor.listen(port, host));
  const workspace = starting.use(await openWorkspace(workDir)).path;
  const setup = { modelFolder, device, threads, cohort, heads, scorer, workspace, parentPid: process.pid };
  const analyst = new Analyst(setup, log);
  starting.defer(() => analyst.kill());
  await analyst.warm();
  const resources = starting.move();

  const draining = new AbortController();
  const halted = new AbortController();
  monitor.health = () => {
    if (draining.signal.aborted) return "draining";
    return analyst.isWarm ? "ready" : "loading";
  };
  log("info", "ready", { port: server?.port });

  const drain = (seconds = options.drainSeconds ?? DEFAULTS.drainSeconds): void => {
    if (!draining.signal.aborted) log("info", "draining");
    draining.abort();
    setTimeout(() => halted.abort(), seconds * 1000).unref();
  };

  const edge = new Edge(url, key.trim());
  const context: Context = {
    edge,
    analyst,
    disk: new Disk(workspace),
    monitor,
    log,
    workspace,
    jobSeconds,
    draining: draining.signal,
    halted: halted.signal,
  };
  const held = new Set<Attempt>();
  const done = claimJobs(context, held, pollSeconds).finally(async () => {
    drain();
    await Promise.all([...held].map((attempt) => attempt.done));
    await resources.disposeAsync();
  });
  const ended = done.then(
    () => log("info", "stopped"),
    ({ message }) => log("error", "stopped", { message }),
  );

  return {
    port: server?.port,
    done,
    stop({ drainSeconds } = {}) {
      drain(drainSeconds);
      return ended;
    },
  };
}
